using MatchingService.Core.Learning;
using MatchingService.Core.Supply;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Register;

/// <summary>
/// Removes old donor-level rows. Runs, the ledger and the tallies stay, and so does what the K-day limit needs.
/// </summary>
internal sealed class Retention(MatchingDb db, ServiceClock clock, EngineOptions options)
{
    public async Task ExecuteAsync(CancellationToken cancellation)
    {
        var now = await clock.NowAsync(cancellation);
        var today = DateOnly.FromDateTime(now.UtcDateTime);
        var noLongerLimits = today.AddDays(-Region.MaxK - 1);
        await ErasedDonors.ForgetBarsAsync(db, noLongerLimits, cancellation);
        await db.ExpiredRuns.Where(run => run.RunId < RunIds.StartOf(noLongerLimits)).ExecuteDeleteAsync(cancellation);
        await db
            .Leases.Where(lease => lease.BatchId < RunIds.StartOf(today.AddDays(-2)))
            .ExecuteDeleteAsync(cancellation);

        // A week more than is read, for regions whose date is behind.
        var oldestTally = RunIds.StartOf(today.AddDays(-SiteCount.WindowDays - 7));
        await db.SiteTallies.Where(tally => tally.RunId < oldestTally).ExecuteDeleteAsync(cancellation);
        var longestTaught = FillScope.LearningDays + Region.MaxNoticeDays + Region.MaxVisitDays + 1;
        await ForgetInvitationsAsync(RunIds.StartOf(today.AddDays(-longestTaught)), cancellation);
        await ForgetCalendarsAsync(today, cancellation);
        await db.Database.ExecuteSqlAsync(
            $"""
            DELETE FROM handouts WHERE batch_id < (SELECT first_open_invitation()) AND batch_id < {RunIds.StartOf(
                today.AddDays(-Region.MaxNoticeDays - Region.MaxVisitDays)
            )};
            DELETE FROM closures WHERE date < {today} - 1 - missed_for_days()
            """,
            cancellation
        );
        if (options.RetentionDays is not { } days)
        {
            return;
        }

        // What a forecast reads stays, whatever the setting. It names no donor.
        var oldestFlow = today.AddDays(-Math.Max(days, FlowHistory.ReadDays + 1));
        await db.Flows.Where(flow => flow.Date < oldestFlow).ExecuteDeleteAsync(cancellation);
        await db.DonationTallies.Where(tally => tally.Date < oldestFlow).ExecuteDeleteAsync(cancellation);

        // Whole weeks go at once, by dropping their partitions. Day numbers divisible by 7 are Mondays.
        var oldest = new[] { today.AddDays(-days), await FirstPendingDayAsync(now, cancellation) }.Min()!.Value;
        var keepFrom = DateOnly.FromDayNumber(oldest.DayNumber / 7 * 7);
        var firstKept = RunIds.StartOf(keepFrom);
        await KeepDonorHashesAsync(RunIds.StartOf(noLongerLimits), firstKept, cancellation);
        await db.Database.ExecuteSqlAsync($"SELECT drop_notification_partitions({keepFrom})", cancellation);
        await db.Feedback.Where(entry => entry.NotificationId < firstKept).ExecuteDeleteAsync(cancellation);
        await db.Database.ExecuteSqlAsync($"SELECT forget_bookings(NULL, {keepFrom})", cancellation);

        // Without their answers, these would read as invitations that brought nothing.
        await ForgetInvitationsAsync(firstKept, cancellation);

        // While a date is in mind, its follow-ups must stay, or they would be made again.
        await db.Database.ExecuteSqlAsync(
            $"""
            DELETE FROM follow_ups WHERE greatest(visit_date, moved_to_date) < least({keepFrom}, {today} - 1 - missed_for_days());
            DELETE FROM former_wordings WHERE isfinite(date) AND date < {keepFrom}
            """,
            cancellation
        );

        // No interval or cap looks back further than a year. A donor's latest stays, since their row has its date.
        var oldestDonationKept = keepFrom < noLongerLimits ? keepFrom : noLongerLimits;
        await db.InTransactionAsync(() => ForgetDonationsAsync(oldestDonationKept, cancellation));
    }

    private Task<int> ForgetInvitationsAsync(Guid before, CancellationToken cancellation) =>
        db.InvitationTallies.Where(tally => tally.RunId < before).ExecuteDeleteAsync(cancellation);

    /// <summary>The earliest day of a run or an appeal whose actions may still arrive; null for none.</summary>
    private Task<DateOnly?> FirstPendingDayAsync(DateTimeOffset now, CancellationToken cancellation)
    {
        var matureBy = options.MatureBy(now);
        var lastMatureVisit = DateOnly.FromDateTime(matureBy.UtcDateTime).AddDays(-2);
        var ofAppeals = db.AppealRounds.Where(round =>
            db.Appeals.Any(appeal => appeal.Id == round.AppealId && appeal.VisitDate > lastMatureVisit)
        );
        return db
            .Runs.Where(run => run.VisitsEndAt > matureBy)
            .Select(run => (DateOnly?)run.Date)
            .Concat(ofAppeals.Select(round => (DateOnly?)round.Date))
            .MinAsync(cancellation);
    }

    // The availability that the events gave stays. A file is known for as long as its series were followed.
    private async Task ForgetCalendarsAsync(DateOnly today, CancellationToken cancellation)
    {
        var oldestDate = today.AddDays(-EventDate.KeptForDays);
        var oldestFile = today.AddDays(-AvailabilityDay.MaxRangeDays);
        await db.EventDates.Where(date => date.Date < oldestDate).ExecuteDeleteAsync(cancellation);
        await db.LoadedCalendars.Where(loaded => loaded.LoadedOn < oldestFile).ExecuteDeleteAsync(cancellation);
    }

    private async Task<int> ForgetDonationsAsync(DateOnly before, CancellationToken cancellation)
    {
        var old = db.Donations.Where(donation =>
            donation.Date < before
            && !db.Donors.Any(donor => donor.Id == donation.DonorId && donor.ReportedDonationOn == donation.Date)
        );
        var donors = await old.Select(donation => donation.DonorId).Distinct().ToListAsync(cancellation);
        if (donors.Count == 0)
        {
            return 0;
        }

        await db.LockAsync(AdvisoryLock.BulkDonorWrites, cancellation);

        // First, so that the sites' tallies keep what is removed.
        await db.Database.ExecuteSqlAsync(
            $"UPDATE installation SET donations_kept_from = greatest(donations_kept_from, {before})",
            cancellation
        );
        var deleted = await old.ExecuteDeleteAsync(cancellation);
        await db.Database.ExecuteSqlAsync($"SELECT refresh_donations({donors})", cancellation);
        return deleted;
    }

    /// <summary>Makes the <see cref="ExpiredRun"/> of each run in a range of ids that has none yet.</summary>
    private async Task KeepDonorHashesAsync(Guid from, Guid before, CancellationToken cancellation)
    {
        var runs = await db
            .Batches.Where(run => run.Id >= from && run.Id < before && run.Notified > 0)
            .Where(run => !db.ExpiredRuns.Any(expired => expired.RunId == run.Id))
            .Select(run => new { run.Id, run.Notified })
            .ToListAsync(cancellation);
        foreach (var run in runs)
        {
            var last = RunIds.Notification(run.Id, run.Notified);
            await db.Database.ExecuteSqlAsync(
                $"""
                INSERT INTO expired_runs (run_id, donor_hashes)
                SELECT {run.Id}, string_agg(coalesce(hash, {new byte[ExpiredRun.HashBytes]}), '' ORDER BY number)
                FROM generate_series(1, {run.Notified}) AS number LEFT JOIN (
                    SELECT ('x' || right(n.id::text, 8))::bit(32)::int AS number,
                        substring(erased_hash(erasure_salt, donor_id) FOR {ExpiredRun.HashBytes}) AS hash
                    FROM notifications n, installation WHERE n.id > {run.Id} AND n.id <= {last}) AS kept USING (number)
                ON CONFLICT DO NOTHING
                """,
                cancellation
            );
        }
    }
}
