using System.Data;
using MatchingService.Api.Hosting;
using MatchingService.Api.Matching;
using MatchingService.Api.Metrics;
using MatchingService.Api.Models;
using MatchingService.Api.Sandbox;

namespace MatchingService.Api.Monitoring;

/// <summary>
/// Reads every region's figures from one snapshot, in the same few queries however many regions there are. It never
/// reads the donors, and of the notifications only today's unsent ones.
/// </summary>
internal sealed class RegionFiguresQuery(MatchingDb db, ServiceClock clock, MatchingOptions options)
{
    /// <summary>Whole weeks, so that weekdays weigh the same.</summary>
    private const int ActionDays = 14;

    public async Task<List<RegionFigures>> ReadAsync(CancellationToken cancellation)
    {
        await using var snapshot = await db.Database.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);
        var now = await clock.NowAsync(cancellation);
        var regions = await db.Regions.AsNoTracking().ToListAsync(cancellation);
        var donors = await db.DonorCells.GroupBy(cell => cell.RegionId)
            .Select(cells => new RegionCount(cells.Key, cells.Sum(cell => (long)cell.Donors))).ToListAsync(cancellation);
        var recipients = await db.Recipients.Where(recipient => !recipient.Retired).GroupBy(recipient => recipient.RegionId)
            .Select(rows => new RegionCount(rows.Key, rows.LongCount())).ToListAsync(cancellation);
        var runs = await RunFigures.ReadAsync(db, regions, now, cancellation);
        var unsent = await UnsentAsync(
            [.. runs.Values.Select(figures => figures.LastCompleted).OfType<Run>().Where(run => run.ExpiresAt > now)], cancellation);
        var fairness = await FairnessFigures.ReadAsync(db, regions, now, cancellation);
        var settled = await SettledAsync(cancellation);
        var activeModel = await ModelRegistry.Standing(db).Select(activation => activation.ModelId).FirstAsync(cancellation);

        var (donorsIn, recipientsIn, unsentIn) = (ByRegion(donors), ByRegion(recipients), ByRegion(unsent));
        return regions.ConvertAll(region => new RegionFigures(
            region.Id,
            donorsIn.GetValueOrDefault(region.Id),
            recipientsIn.GetValueOrDefault(region.Id),
            unsentIn.GetValueOrDefault(region.Id),
            runs.GetValueOrDefault(region.Id),
            fairness.GetValueOrDefault(region.Id),
            new Calibration(settled[region.Id]),
            new Calibration(settled[region.Id].Where(count => count.ModelId == activeModel))));
    }

    private static Dictionary<string, long> ByRegion(List<RegionCount> counts) => counts.ToDictionary(count => count.RegionId, count => count.Count);

    private async Task<List<RegionCount>> UnsentAsync(List<Run> today, CancellationToken cancellation)
    {
        var (regions, firsts) = (today.ConvertAll(run => run.RegionId), today.ConvertAll(run => run.Id));
        var lasts = today.ConvertAll(run => RunIds.Notification(run.Id, run.Notified));

        // The plain lower bound lets the planner leave out the partitions of earlier weeks.
        return today.Count == 0 ? [] : await db.Database.SqlQuery<RegionCount>($"""
            SELECT region_id, (
                SELECT count(*) FROM notifications
                WHERE id > {RunIds.StartOf(today.Min(run => run.Date))} AND id > first_id AND id <= last_id AND status = 'chosen') AS count
            FROM unnest({regions}, {firsts}, {lasts}) AS run (region_id, first_id, last_id)
            """).ToListAsync(cancellation);
    }

    // Days inside the attribution window are left out: their actions are still arriving, so their rate is too low.
    private async Task<ILookup<string, CalibrationCount>> SettledAsync(CancellationToken cancellation)
    {
        var settledBy = await TrainingRows.SettledByAsync(clock, options);
        var since = settledBy.AddDays(-ActionDays);
        var counts = await db.TalliesOf(null, null, null).Where(entry => entry.Run.ExpiresAt > since && entry.Run.ExpiresAt <= settledBy)
            .GroupBy(entry => new { entry.Run.RegionId, entry.Run.ModelId }, entry => entry.Row)
            .Select(rows => new
            {
                rows.Key.RegionId,
                Count = new CalibrationCount(
                    default,
                    rows.Key.ModelId!,
                    0,
                    rows.Sum(row => (long)row.Notifications),
                    rows.Sum(row => (long)row.MeaningfulActions),
                    rows.Sum(row => row.Predicted)),
            })
            .ToListAsync(cancellation);
        return counts.ToLookup(entry => entry.RegionId, entry => entry.Count);
    }

    private sealed record RegionCount(string RegionId, long Count);
}
