using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting;

/// <summary>Reads what the runs counted, and never the donors.</summary>
internal static class ReachQuery
{
    /// <summary>A place with fewer would tell too much about where one donor lives.</summary>
    private const int LeastDonors = 10;

    public static async Task<ReachReport> ReadAsync(MatchingDb db, Region region, CancellationToken cancellation)
    {
        var runs = await LatestCycleAsync(db, region, cancellation);
        var due = runs.Sum(run => (long)run.Due);
        if (runs is [{ Timing: Timing.Flexible } latest])
        {
            // The unreached are due every day. The others came due within K days, and were notified.
            var run = await db
                .Runs.AsNoTracking()
                .SingleAsync(run => run.RegionId == region.Id && run.Date == latest.Date, cancellation);
            due += run.Skipped.NotifiedRecently;
        }

        var cells = runs.SelectMany(run =>
                run.Cells.Zip(run.Unreached, (cell, donors) =>
                    new { Centre = DonorCell.CentreOf(cell), Donors = donors }
                )
            )
            .GroupBy(cell => cell.Centre, cell => (long)cell.Donors)
            .Select(cell => new UnreachedPlace(cell.Key.Latitude, cell.Key.Longitude, 0.1, cell.Sum()))
            .ToList();
        var merged = cells
            .Where(cell => cell.Donors < LeastDonors)
            .GroupBy(cell => new GeoPoint(Math.Floor(cell.Latitude) + 0.5, Math.Floor(cell.Longitude) + 0.5))
            .Select(square => new UnreachedPlace(
                square.Key.Latitude,
                square.Key.Longitude,
                1,
                square.Sum(cell => cell.Donors)
            ));
        var places = cells
            .Concat(merged)
            .Where(place => place.Donors >= LeastDonors)
            .OrderByDescending(place => place.Donors)
            .ThenBy(place => place.Latitude)
            .ThenBy(place => place.Longitude)
            .ToList();

        var unreached = cells.Sum(cell => cell.Donors);
        return new ReachReport(
            region.Id,
            runs.LastOrDefault()?.Date,
            runs.FirstOrDefault()?.Date,
            due,
            unreached,
            due > 0 ? (double)unreached / due : null,
            unreached - places.Sum(place => place.Donors),
            places
        );
    }

    /// <summary>The latest runs among which no donor came due twice, newest first.</summary>
    private static async Task<List<RunReach>> LatestCycleAsync(
        MatchingDb db,
        Region region,
        CancellationToken cancellation
    )
    {
        var runs = await db
            .RunReach.AsNoTracking()
            .Where(run => run.RegionId == region.Id)
            .OrderByDescending(run => run.Date)
            .ToListAsync(cancellation);
        return runs is [{ Timing: Timing.Flexible } latest, ..]
            ? [latest]
            : [.. runs.TakeWhile(run => run.Timing == Timing.Fixed)];
    }
}
