using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace MatchingService.Testing;

/// <summary>
/// A TCP proxy before a test's database. Once silenced, its connections pass nothing on and never close, as after a
/// failover. New connections work.
/// </summary>
internal sealed class SilentProxy : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentBag<TcpClient> ends = [];
    private int generation;

    public SilentProxy(string database)
    {
        listener.Start();
        var settings = new NpgsqlConnectionStringBuilder(database);
        _ = Accept(settings.Port);
        settings.Port = ((IPEndPoint)listener.LocalEndpoint).Port;
        ConnectionString = settings.ConnectionString;
    }

    public string ConnectionString { get; }

    public void Silence() => Interlocked.Increment(ref generation);

    public void Dispose()
    {
        listener.Dispose();
        foreach (var end in ends)
        {
            end.Dispose();
        }
    }

    private async Task Accept(int port)
    {
        while (true)
        {
            var client = await listener.AcceptTcpClientAsync();
            var server = new TcpClient("127.0.0.1", port) { NoDelay = client.NoDelay = true };
            ends.Add(client);
            ends.Add(server);
            _ = Pass(client.Client, server.Client, Volatile.Read(ref generation));
            _ = Pass(server.Client, client.Client, Volatile.Read(ref generation));
        }
    }

    private async Task Pass(Socket from, Socket to, int own)
    {
        var buffer = new byte[1 << 16];
        while (await from.ReceiveAsync(buffer) is var read && own == Volatile.Read(ref generation))
        {
            if (read == 0)
            {
                to.Close();
                return;
            }

            await to.SendAsync(buffer.AsMemory(0, read));
        }
    }
}
