using System.Net;
using System.Net.Sockets;

namespace MatchingService.Testing;

/// <summary>For servers that cannot choose a port and say which.</summary>
internal static class LoopbackPort
{
    // Below the range from which the system gives ports to connections and to servers that ask for any.
    private static int last = Random.Shared.Next(12_000, 30_000);

    /// <summary>A port that no other test is given, so it stays free while its server starts or restarts.</summary>
    public static int Free()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref last);
            try
            {
                using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
                probe.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException refusal) when (refusal.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // Another program has it.
            }
        }
    }

    /// <summary>Waits until the server takes connections on the port.</summary>
    public static Task Opened(Tool server, int port) =>
        Wait.Until(async () =>
        {
            try
            {
                using var client = new TcpClient();
                await client.ConnectAsync(IPAddress.Loopback, port);
                return true;
            }
            catch (SocketException refusal)
            {
                return server.Process.HasExited ? throw new InvalidOperationException(server.Log, refusal) : false;
            }
        });
}
