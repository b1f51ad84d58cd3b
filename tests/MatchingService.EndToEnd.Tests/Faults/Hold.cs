using MatchingService.Storage;
using Npgsql;

namespace MatchingService.EndToEnd.Tests.Faults;

public enum RunPoint
{
    /// <summary>The donors are read and matched, and nothing is written.</summary>
    BeforeCommit,

    /// <summary>The COPY of the notifications has begun and not ended.</summary>
    InsideCopy,

    /// <summary>
    /// The notifications, the ledger and the donors' marks are written, and the transaction is still open.
    /// </summary>
    DuringCommit,
}

/// <summary>A database lock that stops the service at a known point until it is disposed.</summary>
internal sealed class Hold(NpgsqlConnection connection, string database) : IAsyncDisposable
{
    private readonly int session = connection.ProcessID;

    private string Waiters => $"FROM pg_stat_activity WHERE {session} = ANY(pg_blocking_pids(pid))";

    public static Task<Hold> Runs(string database, RunPoint point) =>
        point switch
        {
            RunPoint.BeforeCommit => On(database, AdvisoryLock.BulkDonorWrites),
            RunPoint.InsideCopy => Take(
                database,
                $"SELECT FROM donors WHERE id = '{Deployment.DonorId(0)}' FOR UPDATE"
            ),
            _ => On(database, AdvisoryLock.RunOrder),
        };

    public static Task<Hold> On(string database, AdvisoryLock name) =>
        Take(
            database,
            $"SELECT pg_advisory_xact_lock({(int)name}, {(name == AdvisoryLock.Migrations ? "0" : Transactions.LockScope)})"
        );

    public Task Reached(int sessions = 1) =>
        Wait.Until(async () => (await TestPostgres.Query<long>(database, $"SELECT count(*) {Waiters}"))[0] >= sessions);

    /// <summary>Waits until so many sessions queue for advisory locks, behind this hold or behind each other.</summary>
    public Task Queued(int sessions)
    {
        const string Count =
            "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'";
        return Wait.Until(async () => (await TestPostgres.Query<long>(database, Count))[0] >= sessions);
    }

    /// <summary>Ends the sessions that wait here, as a failover or a proxy's restart does.</summary>
    public Task CutWaiters() =>
        TestPostgres.Query<bool>(database, $"SELECT pg_terminate_backend(pid, 60000) {Waiters}");

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    private static async Task<Hold> Take(string database, string sql)
    {
        var connection = new NpgsqlConnection(database + ";Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand($"BEGIN; {sql}", connection);
        await command.ExecuteNonQueryAsync();
        return new Hold(connection, database);
    }
}
