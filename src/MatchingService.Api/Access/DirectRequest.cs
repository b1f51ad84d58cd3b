using System.Net;

namespace MatchingService.Api.Access;

/// <summary>
/// Tells a request that a program on this machine made for itself from one that a proxy passed on. Both come from a
/// loopback address, and a stock nginx even names that address as the host. Any sign of a proxy decides it.
/// </summary>
internal static class DirectRequest
{
    private static readonly string[] ProxyHeaders = ["Forwarded", "Via", "X-Forwarded-", "X-Real-IP", "X-Original-"];
    private static readonly string[] SocketTables = ["/proc/net/tcp", "/proc/net/tcp6"];

    public static bool IsDirect(this HttpRequest request)
    {
        var connection = request.HttpContext.Connection;
        return connection.RemoteIpAddress is { } peer
            && IPAddress.IsLoopback(peer)
            && Uri.TryCreate($"{request.Scheme}://{request.Host}", UriKind.Absolute, out var host)
            && host.IsLoopback
            && host.Port == connection.LocalPort
            && !HttpProtocol.IsHttp10(request.Protocol)
            && !request.Headers.Keys.Any(name =>
                Array.Exists(ProxyHeaders, sign => name.StartsWith(sign, StringComparison.OrdinalIgnoreCase))
            )
            && (!AsksToClose(request) || IsFromOurAccount(connection));
    }

    // In HTTP/1.1 this is all that nginx adds. Python's urllib sends it too, but runs under the user's own account.
    private static bool AsksToClose(HttpRequest request) =>
        request.Headers.Connection.ToString().Contains("close", StringComparison.OrdinalIgnoreCase);

    // Linux lists both ends of a loopback connection, each with its local and remote address and its owner.
    private static bool IsFromOurAccount(ConnectionInfo connection)
    {
        var sockets = SocketTables
            .Where(File.Exists)
            .SelectMany(File.ReadLines)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .ToList();
        string? OwnerOf(int local, int remote) =>
            sockets
                .Find(socket =>
                    socket[1].EndsWith($":{local:X4}", StringComparison.Ordinal)
                    && socket[2].EndsWith($":{remote:X4}", StringComparison.Ordinal)
                )
                ?[7];

        return OwnerOf(connection.LocalPort, connection.RemotePort) is { } ours
            && OwnerOf(connection.RemotePort, connection.LocalPort) == ours;
    }
}
