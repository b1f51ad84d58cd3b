using System.Net;
using System.Net.Sockets;

namespace MatchingService.Api.Features.Webhooks;

/// <summary>
/// Opens the connections of webhooks. It connects to the very addresses that it has checked, so a name that changes its
/// address after the webhook was stored, or between two look-ups, gains nothing.
/// </summary>
internal sealed class GuardedConnector(
    bool allowPrivate,
    GuardedConnector.Resolve resolve,
    GuardedConnector.Connect connect
)
{
    public const string Refusal =
        "a loopback, private or link-local address, which needs Matching__Webhooks__AllowPrivate=true";

    public delegate Task<IPAddress[]> Resolve(string host, CancellationToken cancellation);

    public delegate Task<Stream> Connect(IPAddress[] addresses, int port, CancellationToken cancellation);

    public static GuardedConnector OverSockets(bool allowPrivate) =>
        new(allowPrivate, Dns.GetHostAddressesAsync, ConnectSocketAsync);

    /// <exception cref="IOException">The host has an address that is not allowed.</exception>
    public async ValueTask<Stream> OpenAsync(DnsEndPoint target, CancellationToken cancellation)
    {
        var addresses = IPAddress.TryParse(target.Host, out var literal)
            ? [literal]
            : await resolve(target.Host, cancellation);
        return allowPrivate || Array.TrueForAll(addresses, PublicAddress.IsPublic)
            ? await connect(addresses, target.Port, cancellation)
            : throw new IOException($"The host has {Refusal}.");
    }

    private static async Task<Stream> ConnectSocketAsync(
        IPAddress[] addresses,
        int port,
        CancellationToken cancellation
    )
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(addresses, port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
