using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Planning;

/// <summary>
/// The share of each cell's donors that a plan looks at. Cells around a recipient with few donors in reach get more.
/// </summary>
internal static class SampleRates
{
    private const double DonorsPerRecipient = 200;

    // Later days make up for an early day's error, so only the last days need all of the extra donors.
    private const double LeastShareOfExtra = 0.2;
    private const double MostExtraPerCell = 400;
    private const double LeastGrowth = 2,
        MostGrowth = 10;

    /// <returns>Null where the region is small enough to take whole.</returns>
    public static IReadOnlyDictionary<int, double>? For(RegionDay day, int days, int sampleDonors)
    {
        var upcoming = PlanSample.UpcomingShare(day.Region.Timing, day.Region.K, days);
        var baseRate = BaseRate(day, days, sampleDonors);
        if (baseRate >= 1)
        {
            return null;
        }

        var places = Array.ConvertAll(day.Recipients, recipient => new GeoPoint(
            recipient.Latitude,
            recipient.Longitude
        ));
        var touching = new RecipientIndex(places, day.Region.RadiusKm + DonorCell.ReachKm);
        var near = new int[places.Length];
        var distances = new double[places.Length];
        var inReach = new double[places.Length];
        var surelyInReach = new double[places.Length];
        foreach (var (cell, donors) in day.Cells)
        {
            var found = day.Index.FindNear(DonorCell.CentreOf(cell), near, distances);
            for (var at = 0; at < found; at++)
            {
                inReach[near[at]] += donors * upcoming;
                surelyInReach[near[at]] +=
                    distances[at] + DonorCell.ReachKm <= day.Region.RadiusKm ? donors * upcoming : 0;
            }
        }

        var rates = new Dictionary<int, double>();
        var shareOfExtra = day.Region.Timing == Timing.Fixed ? Math.Max(LeastShareOfExtra, 1.0 / day.DaysLeft) : 1;
        foreach (var (cell, donors) in day.Cells)
        {
            if (touching.FindNear(DonorCell.CentreOf(cell), near, distances) is > 0 and var found)
            {
                var needed = DonorsPerRecipient / near.Take(found).Min(recipient => inReach[recipient]);

                // A recipient at the edge of a town may reach few of a cell's donors, so only whole cells can spare it.
                var enough =
                    shareOfExtra * DonorsPerRecipient / near.Take(found).Min(recipient => surelyInReach[recipient]);
                rates[cell] = Math.Clamp(
                    Math.Min(Math.Min(needed, enough), MostExtraPerCell / (donors * upcoming)),
                    baseRate,
                    1
                );
            }
        }

        return rates;
    }

    /// <summary>The least share that is taken of any cell. At 1 or more, every donor is taken.</summary>
    public static double BaseRate(RegionDay day, int days, int sampleDonors) =>
        PlanSample.Rate(day.Region.Timing, day.Region.K, day.DonorCount, days, sampleDonors);

    /// <summary>
    /// How many times larger today's sample should be. Where many donors have their last turn of the period together,
    /// the day's error is a large part of the period, and no margin can hold it.
    /// </summary>
    public static double GrowthFor(UpcomingDonors sample)
    {
        var day = sample.Day;
        if (!sample.Sampled || sample.Days > day.Region.K)
        {
            return 1;
        }

        var dueToday = sample.Donors.Where(donor => donor.FirstDay == 0).Sum(donor => donor.Multiplicity);
        var evenDays = dueToday * day.Region.K / day.DonorCount;
        return evenDays > LeastGrowth ? Math.Min(evenDays, MostGrowth) : 1;
    }
}
