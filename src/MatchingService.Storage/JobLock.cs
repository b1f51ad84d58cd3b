using System.Data;

namespace MatchingService.Storage;

/// <summary>
/// Lets one worker at a time into a job. The lock dies with the context's connection, and so with a killed worker.
/// </summary>
internal sealed class JobLock : IAsyncDisposable
{
    private readonly MatchingDb db;

    private JobLock(MatchingDb db) => this.db = db;

    /// <returns>Null where another worker holds the lock.</returns>
    public static async Task<JobLock?> TryTakeAsync(MatchingDb db, Guid id, CancellationToken cancellation)
    {
        await db.Database.OpenConnectionAsync(cancellation);

        // Not cancellable: a lock that was taken unnoticed would stay with the pooled connection.
        const string Attempt =
            $"""SELECT pg_try_advisory_lock(uuid_hash_extended(@p0, {Transactions.LockScope})) AS "Value" """;
        var isTaken = await db.Database.SqlQueryRaw<bool>(Attempt, id).SingleAsync(CancellationToken.None);
        return isTaken ? new JobLock(db) : null;
    }

    /// <summary>Closing is not enough, since the connection lives on in the pool.</summary>
    public async ValueTask DisposeAsync()
    {
        if (db.Connection().State == ConnectionState.Open)
        {
            await db.Database.ExecuteSqlRawAsync("SELECT pg_advisory_unlock_all()");
        }
    }
}
