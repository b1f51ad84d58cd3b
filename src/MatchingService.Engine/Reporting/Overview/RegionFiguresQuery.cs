using System.Data;
using MatchingService.Engine.Models;
using MatchingService.Engine.Reporting.Supply;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Overview;

/// <summary>
/// Reads every region's figures from one snapshot, in the same few queries however many regions there are. It never
/// reads the donors, and of the notifications only today's unsent ones.
/// </summary>
internal sealed class RegionFiguresQuery(MatchingDb db, ServiceClock clock, EngineOptions options, SupplyFigures supply)
{
    /// <summary>Whole weeks, so that weekdays weigh the same.</summary>
    private const int ActionDays = 14;

    public async Task<List<RegionFigures>> ReadAsync(CancellationToken cancellation)
    {
        await using var snapshot = await db.Database.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);
        var now = await clock.NowAsync(cancellation);
        var regions = await db.Regions.AsNoTracking().ToListAsync(cancellation);
        var donors = await db
            .DonorCells.GroupBy(cell => cell.RegionId)
            .Select(cells => new RegionCount(cells.Key, cells.Sum(cell => (long)cell.Donors)))
            .ToListAsync(cancellation);
        var recipients = await db
            .Recipients.Where(recipient => !recipient.Retired)
            .GroupBy(recipient => recipient.RegionId)
            .Select(rows => new RegionCount(rows.Key, rows.LongCount()))
            .ToListAsync(cancellation);
        var runs = await RunFigures.ReadAsync(db, regions, now, cancellation);
        var rounds = await db
            .Batches.Where(batch => batch.AppealId != null && batch.ExpiresAt > now)
            .ToListAsync(cancellation);
        var lastRuns = runs.Values.Select(figures => figures.LastCompleted?.Id).OfType<Guid>().ToList();
        var today = await db
            .Batches.Where(batch => lastRuns.Contains(batch.Id) && batch.ExpiresAt > now)
            .ToListAsync(cancellation);
        var unsent = await UnsentAsync(today, cancellation);
        var unsentOfAppeals = await UnsentAsync(rounds, cancellation);

        // No zone is more than a day behind UTC.
        var earliest = DateOnly.FromDateTime(now.UtcDateTime).AddDays(-1);
        var recent = db.Appeals.Where(appeal => appeal.ClosedAt == null && appeal.VisitDate >= earliest);
        var appeals = await AppealReport.ByRegionAsync(db, recent, regions, now, cancellation);
        var fairness = await FairnessFigures.ReadAsync(db, regions, now, cancellation);
        var need = await NeedFigures.ReadAsync(db, supply, regions, now, cancellation);
        var followUps = await FollowUpFigures.ReadAsync(db, now, cancellation);
        var settled = await SettledAsync(cancellation);
        var activeModel = await ModelRegistry
            .NotRolledBack(db)
            .Select(activation => activation.ModelId)
            .FirstAsync(cancellation);

        var donorsIn = ByRegion(donors);
        var recipientsIn = ByRegion(recipients);
        var unsentIn = ByRegion([.. unsent, .. unsentOfAppeals]);
        var unsentOfAppealsIn = ByRegion(unsentOfAppeals);
        return regions.ConvertAll(region => new RegionFigures(
            region.Id,
            donorsIn.GetValueOrDefault(region.Id),
            recipientsIn.GetValueOrDefault(region.Id),
            unsentIn.GetValueOrDefault(region.Id),
            unsentOfAppealsIn.GetValueOrDefault(region.Id),
            followUps.GetValueOrDefault(region.Id),
            runs.GetValueOrDefault(region.Id),
            fairness.GetValueOrDefault(region.Id),
            need[region.Id],
            appeals[region.Id],
            new Calibration(settled[region.Id]),
            new Calibration(settled[region.Id].Where(count => count.ModelId == (region.ModelId ?? activeModel)))
        ));
    }

    private static Dictionary<string, long> ByRegion(List<RegionCount> counts) =>
        counts.GroupBy(count => count.RegionId).ToDictionary(own => own.Key, own => own.Sum(count => count.Count));

    private async Task<List<RegionCount>> UnsentAsync(List<Batch> today, CancellationToken cancellation)
    {
        var regions = today.ConvertAll(run => run.RegionId);
        var firsts = today.ConvertAll(run => run.Id);
        var lasts = today.ConvertAll(run => RunIds.Notification(run.Id, run.Notified));

        // The plain lower bound lets the planner leave out the partitions of earlier weeks.
        return today.Count == 0
            ? []
            : await db
                .Database.SqlQuery<RegionCount>(
                    $"""
                    SELECT region_id, (
                        SELECT count(*) FROM notifications
                        WHERE id > {RunIds.StartOf(
                        today.Min(run => run.Date)
                    )} AND id > first_id AND id <= last_id AND status = 'chosen') AS count
                    FROM unnest({regions}, {firsts}, {lasts}) AS run (region_id, first_id, last_id)
                    """
                )
                .ToListAsync(cancellation);
    }

    // Days inside the attribution window are left out: their actions are still arriving, so their rate is too low.
    private async Task<ILookup<string, CalibrationCount>> SettledAsync(CancellationToken cancellation)
    {
        var matureBy = options.MatureBy(await clock.NowAsync(cancellation));

        // OFFSET 0 keeps this a look-up for each run, and not a scan of every tally.
        var totals = await db
            .Database.SqlQuery<SettledTotal>(
                $"""
                SELECT region_id, coalesce(model_id, model_of(runs.id, arm)) AS model_id,
                    sum(notifications) AS notifications, sum(meaningful_actions) AS actions,
                    sum(predicted) AS predicted
                FROM runs, LATERAL (SELECT * FROM action_tallies WHERE run_id = runs.id OFFSET 0) AS tally
                WHERE visits_end_at > {matureBy.AddDays(-ActionDays)} AND visits_end_at <= {matureBy} GROUP BY 1, 2
                """
            )
            .ToListAsync(cancellation);
        return totals.ToLookup(
            total => total.RegionId,
            total => new CalibrationCount(
                Date: default,
                total.ModelId,
                WeightBin: 0,
                total.Notifications,
                total.Actions,
                total.Predicted
            )
        );
    }

    private sealed record SettledTotal(
        string RegionId,
        string ModelId,
        long Notifications,
        long Actions,
        double Predicted
    );

    private sealed record RegionCount(string RegionId, long Count);
}
