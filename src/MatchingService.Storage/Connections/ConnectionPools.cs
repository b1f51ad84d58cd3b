using Npgsql;

namespace MatchingService.Storage.Connections;

/// <summary>Every connection that a process has to a server which meets the service's requirements.</summary>
internal sealed class ConnectionPools : IAsyncDisposable
{
    // The most that Npgsql takes.
    private const int LongestWaitSeconds = 1024;

    private readonly Dictionary<Pool, NpgsqlDataSource> pools;
    private readonly NpgsqlDataSource listeners;
    private readonly Action stopServingListeners;
    private readonly PeriodicTimer checks = new(TimeSpan.FromSeconds(2));
    private readonly Task watching;

    private ConnectionPools(
        NpgsqlConnectionStringBuilder given,
        SessionSettings session,
        bool isBehindPooler,
        ConnectionBudget budget,
        string schema
    )
    {
        (Budget, Schema) = (budget, schema);
        var silence = new SilenceWatch(isBehindPooler);
        Unpooled = Source(settings => settings.Pooling = false);
        pools = Enum.GetValues<Pool>()
            .Where(pool => budget.SizeOf(pool) > 0)
            .ToDictionary(pool => pool, pool => Source(settings => Size(settings, pool)));

        // Hangfire listens on clones of the general pool's connections.
        listeners = Source(
            settings => (settings.MinPoolSize, settings.MaxPoolSize) = (0, budget.General),
            listens: true
        );
        stopServingListeners = NpgsqlInternals.ServeClones(pools[Pool.General], listeners);
        watching = WatchAsync(silence);

        NpgsqlDataSource Source(Action<NpgsqlConnectionStringBuilder> size, bool listens = false) =>
            session.CreateSource(isBehindPooler, size, (connection, backend) =>
                silence.Add(connection, backend, listens)
            );

        void Size(NpgsqlConnectionStringBuilder settings, Pool pool)
        {
            settings.MaxPoolSize = budget.SizeOf(pool);

            // One connection always stays, so that a later release's migration sees this process.
            settings.MinPoolSize = pool == Pool.General ? Math.Clamp(given.MinPoolSize, 1, budget.General) : 0;
            if (pool is Pool.Writes or Pool.Delivery)
            {
                // A write waits for a connection as long as it would wait for the lock that the others wait for.
                settings.Timeout = Math.Min(given.CommandTimeout, LongestWaitSeconds);
            }
        }
    }

    public ConnectionBudget Budget { get; }

    public string Schema { get; }

    /// <summary>For migrations, which come before the pools fill.</summary>
    public NpgsqlDataSource Unpooled { get; }

    public NpgsqlDataSource this[Pool pool] => pools.GetValueOrDefault(pool) ?? pools[Pool.General];

    /// <param name="workers">The setting that sizes the default total.</param>
    /// <param name="jobs">How many jobs this process runs at once.</param>
    public static async Task<ConnectionPools> OpenAsync(NpgsqlConnectionStringBuilder given, int workers, int jobs)
    {
        var session = new SessionSettings(given);
        await using var bare = session.CreateBareSource();
        await using var connection = await bare.OpenConnectionAsync();
        ServerRequirements.RequireVersion(connection);

        // Before anything is set, since a shared session would keep it for the pooler's other clients.
        var isBehindPooler = await Pooler.IsInFrontAsync(connection);
        if (isBehindPooler)
        {
            await using var other = await bare.OpenConnectionAsync();
            await Pooler.RequireSessionModeAsync(connection, other);
        }

        await session.ApplyAsync(connection);
        var schema = await ServerRequirements.CheckAsync(connection);
        session.Settle(connection.PostgreSqlVersion, schema);
        var total = given.Gives("Maximum Pool Size")
            ? given.MaxPoolSize
            : ConnectionBudget.DefaultTotal(workers, isBehindPooler);
        return new ConnectionPools(given, session, isBehindPooler, ConnectionBudget.Split(total, jobs), schema);
    }

    /// <summary>Closes the idle connections. Npgsql does so after a fault, but only in the pool that met it.</summary>
    public void Clear()
    {
        foreach (var pool in pools.Values.Append(listeners))
        {
            pool.Clear();
        }
    }

    public async ValueTask DisposeAsync()
    {
        checks.Dispose();
        await watching;
        stopServingListeners();
        foreach (var source in pools.Values.Append(Unpooled).Append(listeners))
        {
            await source.DisposeAsync();
        }
    }

    private async Task WatchAsync(SilenceWatch silence)
    {
        while (await checks.WaitForNextTickAsync())
        {
            try
            {
                await silence.CheckAsync(
                    pools.GetValueOrDefault(Pool.Probes) ?? Unpooled,
                    SilenceWatch.Patience,
                    Clear
                );
            }
            catch (Exception exception) when (exception is NpgsqlException or GuardsOffException)
            {
                // Only the server's own word cuts a connection. The next check asks again, on a new one.
            }
        }
    }
}
