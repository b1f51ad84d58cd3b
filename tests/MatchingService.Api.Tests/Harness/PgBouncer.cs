using Npgsql;

namespace MatchingService.Testing;

/// <summary>The real PgBouncer before a test's database, with its defaults but for the given lines.</summary>
internal sealed class PgBouncer(Tool process, string folder, string connectionString) : IAsyncDisposable
{
    public string ConnectionString => connectionString;

    public static async Task<PgBouncer> Start(string database, params string[] settings)
    {
        var server = new NpgsqlConnectionStringBuilder(database);
        var folder = Directory
            .CreateDirectory(Path.Combine(Path.GetTempPath(), $"matching-pgbouncer-{Guid.NewGuid():N}"))
            .FullName;
        var port = LoopbackPort.Free();
        await File.WriteAllTextAsync(Path.Combine(folder, "users"), $"\"{server.Username}\" \"{server.Password}\"\n");
        await File.WriteAllTextAsync(
            Path.Combine(folder, "pgbouncer.ini"),
            $"""
            [databases]
            * = host={server.Host} port={server.Port}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = scram-sha-256
            auth_file = {folder}/users
            {string.Join('\n', settings)}

            """
        );
        string[] account = Environment.IsPrivilegedProcess ? ["--user", "nobody"] : [];
        var process = new Tool(folder, ["pgbouncer", .. account, "pgbouncer.ini"]);
        await LoopbackPort.Opened(process, port);
        server.Port = port;
        return new PgBouncer(process, folder, server.ConnectionString);
    }

    public async ValueTask DisposeAsync()
    {
        // On SIGTERM, later versions wait for every client to leave.
        await process.Kill();
        await process.DisposeAsync();
        Directory.Delete(folder, recursive: true);
    }
}
