using System.Diagnostics;
using MatchingService.Storage.Connections;
using MatchingService.Storage.Private;
using Npgsql;

namespace MatchingService.Storage;

/// <summary>The PostgreSQL that the settings name, or else a private one that lives as long as this object.</summary>
internal sealed class Database : IAsyncDisposable
{
    private static readonly TimeSpan StartLimit = TimeSpan.FromSeconds(30);

    private readonly PrivatePostgres? server;

    private Database(string connectionString, ConnectionPools pools, PrivatePostgres? server) =>
        (ConnectionString, Pools, this.server) = (connectionString, pools, server);

    /// <summary>Names this database to another <see cref="Database"/>. It lacks the sessions' settings.</summary>
    public string ConnectionString { get; }

    public ConnectionPools Pools { get; }

    public DiskWatch Disk { get; } = new();

    /// <summary>Tells a private database's folder from its copies. Null for any other database.</summary>
    public string? FolderBirth { get; private set; }

    /// <summary>The general pool.</summary>
    public NpgsqlDataSource Source => Pools[Pool.General];

    /// <summary>Connects to the operator's own server, and waits a little for one that is still starting.</summary>
    /// <param name="workers">The setting that sizes the default number of connections.</param>
    /// <param name="jobs">How many jobs this process runs at once.</param>
    public static Task<Database> ConnectAsync(string connectionString, int workers, int jobs, TextWriter progress) =>
        OpenAsync(connectionString, workers, jobs, server: null, progress);

    public static async Task<Database> StartPrivateAsync(
        string folder,
        StorageOptions options,
        int workers,
        int jobs,
        TextWriter progress
    )
    {
        var server = await PrivatePostgres.StartAsync(folder, options.PostgresBin, progress);
        try
        {
            var birth = await Private.FolderBirth.ReadAsync(folder);
            var database = await OpenAsync(server.ConnectionString, workers, jobs, server, progress);
            database.FolderBirth = birth;
            return database;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    public MatchingDb NewContext(Pool pool = Pool.General)
    {
        var options = new DbContextOptionsBuilder<MatchingDb>();
        MatchingDb.Configure(options, Pools[pool]);
        return new MatchingDb(options.Options);
    }

    /// <summary>Makes a context whose connection is closed take its next one from another pool.</summary>
    public void Move(MatchingDb db, Pool pool) =>
        db.Database.SetDbConnection(Pools[pool].CreateConnection(), contextOwnsConnection: true);

    public async ValueTask DisposeAsync()
    {
        await Pools.DisposeAsync();
        await (server?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    // After a reboot or under Compose, the service often starts before its database does.
    private static async Task<Database> OpenAsync(
        string connectionString,
        int workers,
        int jobs,
        PrivatePostgres? server,
        TextWriter progress
    )
    {
        var given = ConnectionText.Parse(connectionString);
        var waited = Stopwatch.StartNew();
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return new Database(
                    given.ConnectionString,
                    await ConnectionPools.OpenAsync(given, workers, jobs),
                    server
                );
            }
            catch (NpgsqlException exception) when (DatabaseFaults.IsOutage(exception) && waited.Elapsed < StartLimit)
            {
                if (attempt == 1)
                {
                    await progress.WriteLineAsync(
                        $"Waiting up to {StartLimit.TotalSeconds} s for the database: {exception.Message}"
                    );
                }

                await Task.Delay(500);
            }
        }
    }
}
