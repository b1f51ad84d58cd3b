using MatchingService.Core.Graphs;
using MatchingService.Engine.Models;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Need;

/// <summary>Forecasts a date before any run has reached it, from a sample of the donors around it.</summary>
internal static class DriveForecaster
{
    private const int SampleDonors = 10_000;

    /// <summary>No donor is further than this from the centre of their cell.</summary>
    private const double CellKm = 8;

    private static readonly int[] LongerVisitDays = [7, 14, Region.MaxVisitDays];

    /// <param name="site">It need not be stored.</param>
    public static async Task<DriveForecast> ReadAsync(
        MatchingDb db,
        ModelRegistry models,
        Recipient site,
        DateOnly date,
        int slots,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        // A copy of its own, since each setting is tried on it.
        var region = await db.Regions.AsNoTracking().SingleAsync(one => one.Id == site.RegionId, cancellation);
        var today = region.DateAt(now);
        var day = await RegionDay.LoadAsync(db, models, region, today, cancellation);
        var donors = await InRangeAsync(db, day, new(site.Latitude, site.Longitude), cancellation);
        var hasRun = await db.Runs.AnyAsync(
            run => run.RegionId == region.Id && run.Date == today && run.Status == JobStatus.Completed,
            cancellation
        );

        var settings = new List<DriveFill>();
        int[] tried = [region.VisitDays, .. LongerVisitDays.Where(days => days > region.VisitDays)];
        foreach (var visitDays in tried)
        {
            region.VisitDays = visitDays;
            var draw = new DriveDraw(day, site, date, nextRun: today.AddDays(hasRun ? 1 : 0));
            if (settings is [.., var shorter] && shorter.Runs == draw.Runs)
            {
                break;
            }

            var scope = new FillScope(region, today, today, [site.Id], day.Model.Id);
            var fill = (await RegionFills.ReadAsync(db, scope, cancellation)).Of(site.Id, date);
            double Filled(double weight) =>
                Math.Min(slots, fill.Filled + fill.Unprompted + (weight * region.SlotsPerAction * fill.Yield));
            var (most, atRandom) = draw.WeightOf(donors);
            var fills = FillProjection.OutlookOf(slots, 0, Filled(most)) != Outlook.Short;
            settings.Add(new(visitDays, draw.Runs, Filled(most), Filled(atRandom), fills));
        }

        return new((int)Math.Round(donors.Sum(donor => donor.Multiplicity)), settings);
    }

    private static ValueTask<List<DonorRow>> InRangeAsync(
        MatchingDb db,
        RegionDay day,
        GeoPoint place,
        CancellationToken cancellation
    )
    {
        static double RateAmong(int donors) => Math.Min(1, SampleDonors / (double)Math.Max(1, donors));
        var region = day.Region;
        var near = day
            .Cells.Where(cell => DonorCell.CentreOf(cell.Key).DistanceKm(place) <= region.RadiusKm + CellKm)
            .ToList();
        var rate = RateAmong(near.Sum(cell => cell.Value));
        var sample = new DonorSample(near.ToDictionary(cell => cell.Key, _ => rate), 0, RateAmong(day.DonorCount));
        return DonorReader
            .UpcomingAsync(db, region, day.Date, region.K, sample, cancellation)
            .SelectMany(block =>
                block.Where(donor => donor.DistanceKmTo(place) <= (donor.Wishes.RadiusKm ?? region.RadiusKm))
            )
            .ToListAsync(cancellation);
    }
}
