using MatchingService.Storage.Records;

namespace MatchingService.Storage.Queries;

/// <summary>The steps that a run and an appeal share when they store or cancel notifications.</summary>
internal static class Batches
{
    /// <summary>Names the date's partition, and makes it if need be. Call it before the transaction begins.</summary>
    public static Task<string> PartitionOfAsync(this MatchingDb db, DateOnly date, CancellationToken cancellation) =>
        db
            .Database.SqlQuery<string>($"""SELECT notification_partition({date}) AS "Value" """)
            .SingleAsync(cancellation);

    /// <summary>Takes <see cref="AdvisoryLock.RegionBatches"/>. Only <c>Urgent</c> may be taken before it.</summary>
    public static Task LockBatchesAsync(this MatchingDb db, string regionId, CancellationToken cancellation) =>
        db.Database.ExecuteSqlRawAsync(
            $"SELECT pg_advisory_xact_lock(@p0, hashtext(@p1) # {Transactions.LockScope})",
            [(int)AdvisoryLock.RegionBatches, regionId],
            cancellation
        );

    /// <summary>
    /// All regions share the numbers. The caller holds <see cref="AdvisoryLock.RunOrder"/> until it commits.
    /// </summary>
    public static async Task<long> NextSequenceAsync(this MatchingDb db, CancellationToken cancellation) =>
        (await db.Batches.IgnoreQueryFilters().MaxAsync(batch => batch.Sequence, cancellation) ?? 0) + 1;

    /// <summary>Cancels the unsent notifications of these batches that no longer hold.</summary>
    public static async Task CancelLapsedAsync(this MatchingDb db, IQueryable<Batch> batches)
    {
        foreach (var batch in await batches.ToListAsync())
        {
            var last = RunIds.Notification(batch.Id, batch.Notified);
            await db.Database.ExecuteSqlAsync(
                $"""
                SELECT cancel_lapsed(ARRAY(
                    SELECT id FROM notifications WHERE id > {batch.Id} AND id <= {last} AND status = 'chosen'), 'donor')
                """
            );
        }
    }
}
