using System.Data;

namespace MatchingService.Api.Persistence;

/// <summary>Lets one worker at a time into a job. The lock dies with the context's connection, and so with a killed worker.</summary>
internal static class JobLock
{
    public static async Task<bool> TryLockJobAsync(this MatchingDb db, Guid id, CancellationToken cancellation)
    {
        await db.Database.OpenConnectionAsync(cancellation);

        // So that the server frees the lock within half a minute if this machine vanishes.
        await db.Database.ExecuteSqlRawAsync(
            "SET tcp_keepalives_idle = 15; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3",
            cancellation
        );
        return await db
            .Database.SqlQuery<bool>($"""SELECT pg_try_advisory_lock(uuid_hash_extended({id}, 0)) AS "Value" """)
            .SingleAsync(cancellation);
    }

    /// <summary>Closing is not enough, since the connection lives on in the pool.</summary>
    public static Task UnlockJobAsync(this MatchingDb db) =>
        db.Connection().State == ConnectionState.Open
            ? db.Database.ExecuteSqlRawAsync("SELECT pg_advisory_unlock_all()")
            : Task.CompletedTask;
}
