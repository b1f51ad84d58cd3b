using MatchingService.Engine.Planning;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>
/// Stores a day in one transaction. The trigger on notifications holds the K-day limit and the slots, and cancels those
/// that have lapsed since their donor and recipient were read.
/// </summary>
internal sealed class RunWriter(MatchingDb db, ServiceClock clock)
{
    private const int IdsAtOnce = 50_000;

    /// <returns>The completed run; null where another worker completed it first.</returns>
    public async Task<Run?> CommitAsync(
        Guid runId,
        MatchedDay matched,
        RunProgress progress,
        CancellationToken cancellation
    )
    {
        var (day, plans, outcome) = matched;
        progress.Enter(RunStage.Commit);
        var partition = await db.PartitionOfAsync(day.Date, cancellation);

        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
        await db.LockBatchesAsync(day.Region.Id, cancellation);
        await db.LockSharedAsync(AdvisoryLock.BulkDonorWrites, cancellation);
        await AppealOverlap.RemoveAsync(db, day, outcome, cancellation);
        await LedgerWriter.WriteAsync(db, runId, day, outcome, cancellation);

        // The trigger reads the new rows several times, from a temporary file if they do not fit in work_mem.
        await db.Database.ExecuteSqlAsync(
            $"""
            SELECT set_config('work_mem', '64MB', true),
                set_config('matching.marks_rand_turns', {outcome.PicksMarkRandTurns}::text, true)
            """,
            cancellation
        );
        await SlotLimits.StateAsync(db, day.Visits.LimitedDates(), cancellation);
        NotificationWriter.Copy(db, partition, runId, day, outcome.Picks.InOrder(), appealId: null);
        foreach (var donorIds in outcome.RandNotified.InOrder().Chunk(IdsAtOnce))
        {
            await db.Database.ExecuteSqlAsync(
                $"UPDATE donors SET rand_notified_on = {day.Date} WHERE id = ANY({donorIds})",
                cancellation
            );
        }

        await BaselineTallyWriter.WriteAsync(db, day, outcome.BaselineTallies, cancellation);
        await SiteFits.KeepAsync(db, day, cancellation);
        await PlanStore.ReplaceAsync(db, day.Region.Id, plans, cancellation);
        await db
            .Regions.Where(region =>
                region.Id == day.Region.Id && region.FirstPeriodStart == null && day.DonorCount > 0
            )
            .ExecuteUpdateAsync(set => set.SetProperty(region => region.FirstPeriodStart, day.Date), cancellation);

        await db.LockAsync(AdvisoryLock.RunOrder, cancellation);
        var run = await db.Runs.FromSql($"SELECT * FROM runs WHERE id = {runId} FOR UPDATE").SingleAsync(cancellation);
        if (run.Status == JobStatus.Completed)
        {
            return null;
        }

        run.FinishedAt = await clock.NowAsync(cancellation);
        if (run.FinishedAt >= run.ExpiresAt)
        {
            throw new DayEndedException();
        }

        matched.Complete(run);
        progress.Enter(RunStage.Done);
        run.StageSeconds = progress.StageSeconds;
        run.Sequence = await db.NextSequenceAsync(cancellation);
        await db.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
        return run;
    }
}

internal sealed class DayEndedException()
    : Exception("The region's day ended before the run could finish, and a missed day is never sent late.");
