using Npgsql;

namespace MatchingService.Storage;

internal static class Transactions
{
    /// <summary>
    /// SQL for the number that keeps an installation's advisory locks apart from those in the database's other schemas.
    /// </summary>
    public const string LockScope = "hashtext(current_schema())";

    private const int Attempts = 5;

    /// <summary>
    /// Runs the work, saves tracked changes and commits. After a deadlock or a raced insert it starts again.
    /// </summary>
    public static async Task<T> InTransactionAsync<T>(this MatchingDb db, Func<Task<T>> work)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                await using var transaction = await db.Database.BeginTransactionAsync();
                var result = await work();
                await db.SaveChangesAsync();
                await transaction.CommitAsync();
                return result;
            }
            catch (Exception exception) when (attempt < Attempts && DatabaseFaults.IsLostRace(exception))
            {
                db.ChangeTracker.Clear();
            }
        }
    }

    /// <summary>Waits for the lock, and holds it until the transaction ends.</summary>
    public static Task LockAsync(this MatchingDb db, AdvisoryLock name, CancellationToken cancellation = default) =>
        db.Database.ExecuteSqlRawAsync($"SELECT pg_advisory_xact_lock(@p0, {LockScope})", [(int)name], cancellation);

    public static Task LockSharedAsync(
        this MatchingDb db,
        AdvisoryLock name,
        CancellationToken cancellation = default
    ) =>
        db.Database.ExecuteSqlRawAsync(
            $"SELECT pg_advisory_xact_lock_shared(@p0, {LockScope})",
            [(int)name],
            cancellation
        );

    /// <summary>
    /// Makes the rest of the transaction read in index order. A run's ids are newer than the table's statistics, so the
    /// planner would take them for a handful, and sort the whole run for every page.
    /// </summary>
    public static Task ReadInIndexOrderAsync(this MatchingDb db, CancellationToken cancellation = default) =>
        db.Database.ExecuteSqlRawAsync(
            "SET LOCAL enable_bitmapscan = off; SET LOCAL enable_seqscan = off",
            cancellation
        );

    /// <summary>The context's own connection, for COPY and streamed reads inside its transaction.</summary>
    public static NpgsqlConnection Connection(this MatchingDb db) => (NpgsqlConnection)db.Database.GetDbConnection();
}

/// <summary>The keys of PostgreSQL advisory locks.</summary>
internal enum AdvisoryLock
{
    /// <summary>Every release takes it to migrate, so it never changes.</summary>
    Migrations = 7_100_001,
    Keys = 7_100_002,

    /// <summary>
    /// Imports take it alone and committing runs share it, since both lock many donors in no set order.
    /// </summary>
    BulkDonorWrites = 7_100_003,

    /// <summary>
    /// Held from numbering a run to its commit, so that runs become visible in the order of their numbers.
    /// </summary>
    RunOrder = 7_100_004,

    /// <summary>Held while a partition of the notifications is made or dropped.</summary>
    Partitions = 7_100_005,
    Experiments = 7_100_006,
    Models = 7_100_007,

    /// <summary>
    /// Taken by triggers: alone by a change that may cancel a recipient's notifications, and shared by a run that adds
    /// some. So one of the two always sees the other.
    /// </summary>
    Recipients = 7_100_008,

    /// <summary>
    /// One for each region. An appeal holds it from reading the donors to its commit, and a run only while it commits.
    /// </summary>
    RegionBatches = 7_100_009,

    /// <summary>One for each batch. A claim holds it from finding what is free to its commit.</summary>
    BatchLeases = 7_100_010,

    /// <summary>
    /// Shared by the trigger that gives new donors their held bars, and taken alone to hold a bar. So a bar either finds
    /// its donor, or is found by them.
    /// </summary>
    HeldBars = 7_100_020,

    /// <summary>Shared by imports while they store their rows. It excludes nobody, and is only looked for.</summary>
    Merges = 7_100_021,

    /// <summary>
    /// Shared by appeals and opt-outs, as their first lock. An import that holds one of them up gives way. One that has done
    /// so too often takes it alone.
    /// </summary>
    Urgent = 7_100_022,

    /// <summary>One for each id. An opt-out holds it while it is noted, so that two at once are audited once.</summary>
    OptOutNotes = 7_100_023,

    /// <summary>Held by an import of a calendar, from reading the stored events to its commit.</summary>
    Calendars = 7_100_030,

    /// <summary>
    /// Held by whoever writes follow-ups. Their causes take it as they commit, so take no other lock while you hold it.
    /// </summary>
    FollowUps = 7_100_055,
}
