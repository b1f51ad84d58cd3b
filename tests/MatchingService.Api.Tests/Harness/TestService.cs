using MatchingService.Api.Host;
using MatchingService.Engine.Register;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

[assembly: AssemblyFixture(typeof(TestPostgres))]

// A test spends part of its time waiting for a job or a lease, so more run at once than there are cores.
[assembly: Xunit.v3.Parallelization(MaxThreads = 4)]

namespace MatchingService.Testing;

/// <summary>
/// The whole service, in this process, on Kestrel and a database of its own. A sandbox starts at noon UTC on
/// <see cref="Start"/>.
/// </summary>
internal sealed class TestService(RunningService running, string connectionString, string name) : IAsyncDisposable
{
    public const string AdminKey = "admin-key-of-a-test-service";

    /// <summary>A Monday.</summary>
    public static readonly DateOnly Start = new(2026, 3, 2);

    private const int QueuedDays = 2;

    private readonly NpgsqlDataSource queries = NpgsqlDataSource.Create($"{connectionString};Command Timeout=600");
    private int daysPlayed;

    public string ConnectionString => connectionString;

    public string Url => running.App.Urls.Single();

    public IServiceProvider Services => running.App.Services;

    /// <summary>A client with the admin key.</summary>
    public ApiClient Api { get; } = new(running.App.Urls.Single(), AdminKey);

    public static async Task<TestService> Sandbox(params (string Name, string Value)[] settings)
    {
        var service = await On(await TestPostgres.NewDatabase(), new Launch { Sandbox = true }, settings);
        await service.Api.SetDay(Start);
        return service;
    }

    /// <summary>A service on a given database: a replica, or the same service after a restart.</summary>
    public static async Task<TestService> On(
        string connectionString,
        Launch launch,
        params (string Name, string Value)[] settings
    )
    {
        var instance = $"test-{Guid.NewGuid():N}";
        var all = new Dictionary<string, string>
        {
            ["ConnectionStrings:Matching"] = $"{connectionString};Application Name={instance}",
            ["Matching:AdminKey"] = AdminKey,
            // Each idle worker holds a connection and polls every second.
            ["Matching:Workers"] = "2",
            ["Serilog:MinimumLevel:Default"] = "Error",
        };
        foreach (var (name, value) in settings)
        {
            all[name] = value;
        }

        var started = await RunningService.StartAsync(
            launch with
            {
                Urls = "http://127.0.0.1:0",
                Overrides = all,
            },
            TextWriter.Null
        );
        return new TestService(started, connectionString, instance);
    }

    /// <summary>
    /// Runs the day that many days after <see cref="Start"/>. A service's first days go through its queue. Later ones
    /// are <see cref="DirectRuns"/>, and the route only answers for them.
    /// </summary>
    public async Task<Day> Play(int day, string query = "")
    {
        await Api.SetDay(Start.AddDays(day));
        if (Interlocked.Increment(ref daysPlayed) > QueuedDays)
        {
            await DirectRuns.Today(Services, query);
        }

        return await Api.MatchToday(query);
    }

    /// <summary>The first column of what the SQL returns.</summary>
    public async Task<List<T>> Query<T>(string sql)
    {
        await using var connection = queries.CreateConnection();
        return await TestPostgres.Query<T>(connection, sql);
    }

    public Task Execute(string sql) => Query<object>(sql);

    public async Task RunRetention()
    {
        await using var scope = Services.CreateAsyncScope();
        await scope.ServiceProvider.GetRequiredService<Retention>().ExecuteAsync(default);
    }

    public MatchingDb NewContext() => Services.GetRequiredService<Database>().NewContext();

    public async Task<string> NewKey(Role role)
    {
        await using var db = NewContext();
        var secret = ApiKey.NewSecret();
        db.Add(ApiKey.For(secret, "test", role));
        await db.SaveChangesAsync();
        return secret;
    }

    public async ValueTask DisposeAsync()
    {
        Api.Dispose();
        await running.DisposeAsync();
        await queries.DisposeAsync();

        // Hangfire keeps its listening connections until the process ends, and this process outlives many services.
        await TestPostgres.Query<bool>(
            connectionString,
            $"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = '{name}'"
        );
    }
}
