using MatchingService.Api.Host;
using MatchingService.Storage.Private;
using Npgsql;

namespace MatchingService.Testing;

/// <summary>
/// One real PostgreSQL for a test run, started on first use, which gives each test a database of its own.
/// </summary>
internal sealed class TestPostgres : IAsyncDisposable
{
    private static readonly string Folder = Path.Combine(Path.GetTempPath(), $"matching-tests-{Guid.NewGuid():N}");
    private static readonly Lazy<Task<PrivatePostgres>> Server = new(StartAsync);

    /// <summary>Set by benchmarks. Tests would spend much of their time waiting for the disk.</summary>
    public static bool KeepsFsync { get; set; }

    /// <returns>The connection string of a new database, migrated unless <paramref name="empty"/>.</returns>
    public static async Task<string> NewDatabase(bool empty = false) =>
        await CreateAsync(await Server.Value, $"test_{Guid.NewGuid():N}", empty ? "template0" : "migrated");

    /// <summary>The same database, as <c>psql</c> and <c>pg_dump</c> take it.</summary>
    public static string UriOf(string connectionString)
    {
        var database = new NpgsqlConnectionStringBuilder(connectionString);
        var server = $"{database.Host}:{database.Port}";
        return $"postgresql://{database.Username}:{database.Password}@{server}/{database.Database}";
    }

    public static async Task<List<T>> Query<T>(string connectionString, string sql)
    {
        await using var connection = new NpgsqlConnection(connectionString + ";Pooling=false;Command Timeout=600");
        return await Query<T>(connection, sql);
    }

    public static async Task<List<T>> Query<T>(NpgsqlConnection connection, string sql)
    {
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        await using var reader = await command.ExecuteReaderAsync();
        var values = new List<T>();
        while (await reader.ReadAsync())
        {
            values.Add(reader.IsDBNull(0) ? default : reader.GetFieldValue<T>(0));
        }

        return values;
    }

    public async ValueTask DisposeAsync()
    {
        if (Server.IsValueCreated)
        {
            await (await Server.Value).DisposeAsync();
            Directory.Delete(Folder, recursive: true);
        }
    }

    private static async Task<PrivatePostgres> StartAsync()
    {
        var server = await PrivatePostgres.StartAsync(
            Folder,
            Environment.GetEnvironmentVariable("Matching__PostgresBin"),
            TextWriter.Null
        );
        if (!KeepsFsync)
        {
            await Query<int>(server.ConnectionString, "ALTER SYSTEM SET fsync = off");
            await Query<int>(server.ConnectionString, "ALTER SYSTEM SET full_page_writes = off");

            // It would visit each finished test's database every minute, and change a live one's plans at any moment.
            await Query<int>(server.ConnectionString, "ALTER SYSTEM SET autovacuum = off");
            await Query<bool>(server.ConnectionString, "SELECT pg_reload_conf()");
        }

        var settings = new Dictionary<string, string>
        {
            ["ConnectionStrings:Matching"] = await CreateAsync(server, "migrated", "template0"),
        };
        await using var database = await DatabaseSetup.OpenAsync(new Launch { Overrides = settings }, TextWriter.Null);
        await DatabaseSetup.MigrateAsync(database);

        // Otherwise each copy would clean up after the migrations again.
        await Query<int>(database.ConnectionString, "VACUUM FREEZE pg_class, pg_attribute, pg_type, pg_depend");
        return server;
    }

    private static async Task<string> CreateAsync(PrivatePostgres server, string name, string template)
    {
        await Query<int>(server.ConnectionString, $"CREATE DATABASE {name} TEMPLATE {template}");
        return new NpgsqlConnectionStringBuilder(server.ConnectionString) { Database = name }.ConnectionString;
    }
}
