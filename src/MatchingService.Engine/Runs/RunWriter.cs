using MatchingService.Engine.Planning;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using NpgsqlTypes;

namespace MatchingService.Engine.Runs;

/// <summary>
/// Stores a day in one transaction. The trigger on notifications holds the K-day limit and the slots, and cancels those
/// that have lapsed since their donor and recipient were read.
/// </summary>
internal sealed class RunWriter(MatchingDb db, ServiceClock clock)
{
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
        var partition = await db
            .Database.SqlQuery<string>($"""SELECT notification_partition({day.Date}) AS "Value" """)
            .SingleAsync(cancellation);

        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
        await db.LockSharedAsync(AdvisoryLock.BulkDonorWrites, cancellation);
        await LedgerWriter.WriteAsync(db, runId, day, outcome, cancellation);
        CopyNotifications(partition, runId, day, outcome);
        if (outcome.RandNotified.Count > 0)
        {
            await db.Database.ExecuteSqlAsync(
                $"UPDATE donors SET rand_notified_on = {day.Date} WHERE id = ANY({outcome.RandNotified})",
                cancellation
            );
        }

        await BaselineTallyWriter.WriteAsync(db, day, outcome.BaselineTallies, cancellation);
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
        run.Sequence = (await db.Runs.MaxAsync(other => other.Sequence, cancellation) ?? 0) + 1;
        await db.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
        return run;
    }

    private void CopyNotifications(string partition, Guid runId, RegionDay day, DayOutcome outcome)
    {
        var arms = day.Arms;
        using var copy = db.Connection()
            .BeginBinaryImport(
                $"""
                COPY {partition} (id, run_id, date, region_id, donor_id, recipient_id, arm, weight, distance_km,
                    candidates, propensity, rand_attempt, rand_weight, max_weight, status, meaningful_action, features,
                    donor_attributes, recipient_attributes, visit_date, expected_visits, blood_type)
                FROM STDIN (FORMAT BINARY)
                """
            );
        foreach (var (index, pick) in outcome.Picks.Index())
        {
            copy.StartRow();
            copy.Write(RunIds.Notification(runId, index + 1), NpgsqlDbType.Uuid);
            copy.Write(runId, NpgsqlDbType.Uuid);
            copy.Write(day.Date, NpgsqlDbType.Date);
            copy.Write(day.Region.Id, NpgsqlDbType.Text);
            copy.Write(pick.DonorId, NpgsqlDbType.Text);
            copy.Write(day.Recipients[pick.Recipient].Id, NpgsqlDbType.Text);
            copy.Write(arms[pick.Arm].Name, NpgsqlDbType.Text);
            copy.Write(pick.Weight, NpgsqlDbType.Double);
            copy.Write(pick.DistanceKm, NpgsqlDbType.Double);
            copy.Write(pick.Candidates, NpgsqlDbType.Integer);
            copy.WriteOrNull(pick.Propensity, NpgsqlDbType.Double);
            copy.Write(pick.Baseline.Attempt, NpgsqlDbType.Smallint);
            copy.Write(pick.Baseline.RandWeight, NpgsqlDbType.Double);
            copy.Write(pick.Baseline.MaxWeight, NpgsqlDbType.Double);
            copy.Write("chosen", NpgsqlDbType.Text);
            copy.Write(false, NpgsqlDbType.Boolean);
            copy.Write(pick.Features);
            copy.Write(pick.DonorAttributes, NpgsqlDbType.Jsonb);
            copy.Write(day.RecipientFacts[pick.Recipient].AttributesJson, NpgsqlDbType.Jsonb);
            copy.Write(pick.VisitDate, NpgsqlDbType.Date);
            copy.Write(pick.Weight * day.Region.ShowRate, NpgsqlDbType.Double);
            copy.WriteOrNull((short?)pick.BloodType, NpgsqlDbType.Smallint);
        }

        copy.Complete();
    }
}

internal sealed class DayEndedException()
    : Exception("The region's day ended before the run could finish, and a missed day is never sent late.");
