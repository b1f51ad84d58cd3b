using MatchingService.Storage;
using MatchingService.Storage.Connections;
using Npgsql;

namespace MatchingService.Api.Tests.Storage.Connections;

public class SilenceTests
{
    // The healthy ones begin first and wait longer, so whatever cuts by time alone would cut them too.
    [Fact]
    public async Task Silent_connections_fail_and_free_their_locks_while_long_statements_and_lock_waits_go_on()
    {
        var direct = await TestPostgres.NewDatabase(empty: true);
        using var proxy = new SilentProxy(direct);
        await using var database = await Database.ConnectAsync(proxy.ConnectionString, 4, 4, TextWriter.Null);
        await using var holder = await database.Source.OpenConnectionAsync();
        await Run(holder, "SELECT pg_advisory_lock(1)");
        await using var blocking = await database.Pools[Pool.Delivery].OpenConnectionAsync();
        await using var listener = holder.CloneWith(holder.ConnectionString);
        await listener.OpenAsync();
        await (await database.Pools[Pool.Probes].OpenConnectionAsync()).DisposeAsync();

        proxy.Silence();
        await using var waiter = await database.Pools[Pool.Writes].OpenConnectionAsync();
        await using var worker = await database.Pools[Pool.Writes].OpenConnectionAsync();
        await using var quiet = holder.CloneWith(holder.ConnectionString);
        await quiet.OpenAsync();
        await Run(quiet, "LISTEN news");
        Task[] healthy =
        [
            quiet.WaitAsync(),
            Run(waiter, "SELECT pg_advisory_lock(1)"),
            Run(
                worker,
                "DO $$ BEGIN WHILE to_regclass('done') IS NULL LOOP PERFORM pg_sleep(0.2); COMMIT; END LOOP; END $$"
            ),
        ];
        using var unlimited = new NpgsqlCommand("SELECT 1", blocking) { CommandTimeout = 0 };
        Task[] silent =
        [
            Run(holder, "SELECT 1"),
            Run(listener, "LISTEN news"),
            Task.Factory.StartNew(
                unlimited.ExecuteNonQuery,
                default,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            ),
        ];

        await Wait.Until(() => Task.FromResult(Array.TrueForAll(silent, task => task.IsCompleted)));

        Assert.All(silent, task => Assert.True(DatabaseFaults.IsOutage(task.Exception), task.Exception?.ToString()));
        await TestPostgres.Query<int>(direct, "CREATE TABLE done (); NOTIFY news");
        await Task.WhenAll(healthy);
    }

    private static async Task Run(NpgsqlConnection connection, string sql)
    {
        await using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync();
    }
}
