using System.Security.Cryptography;
using MatchingService.Storage.Private;

namespace MatchingService.EndToEnd.Tests.Faults;

/// <summary>A PostgreSQL of one test's own, which nothing restarts but that test.</summary>
internal sealed class CrashablePostgres(string folder, PostgresTools tools) : IAsyncDisposable
{
    private readonly PostgresCluster cluster = new(folder, tools);
    private readonly int port = LoopbackPort.Free();

    public string ConnectionString =>
        $"Host=127.0.0.1;Port={port};Database=postgres;Username={PostgresCluster.User};Password={Password};GSS "
        + "Encryption Mode=Disable";

    public string Log => File.ReadAllText(Path.Combine(folder, "postgres", "server.log"));

    private string PasswordFile => Path.Combine(folder, "password");

    private string Password => DataFolder.Secret(PasswordFile, () => RandomNumberGenerator.GetHexString(32));

    public static async Task<CrashablePostgres> Create()
    {
        var tools = await PostgresTools.FindAsync(Environment.GetEnvironmentVariable("Matching__PostgresBin"), null);
        var server = new CrashablePostgres(Directory.CreateTempSubdirectory("matching-faults-").FullName, tools);
        _ = server.Password;
        await server.cluster.CreateAsync(server.PasswordFile);
        await server.Start();
        return server;
    }

    public Task Start() => cluster.StartAsync(port);

    /// <summary>Every server process quits at once with no checkpoint, so the next start replays the log.</summary>
    public Task Crash() =>
        tools.RunAsync("pg_ctl", ["stop", "-D", Path.Combine(folder, "postgres"), "-m", "immediate", "-w"]);

    public async ValueTask DisposeAsync()
    {
        await Crash();
        Directory.Delete(folder, recursive: true);
    }
}
