using System.Net;
using System.Net.Sockets;

namespace MatchingService.Testing;

/// <summary>For servers that cannot choose a port and say which.</summary>
internal static class LoopbackPort
{
    public static int Free()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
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
