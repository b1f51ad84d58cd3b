using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;
using MatchingService.Simulation;
using MatchingService.Simulation.Hidden;
using MatchingService.Simulation.Synthetic;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Commands.Demo;

/// <summary>
/// What the demo sends to the service. Dates and draws are fixed, so every demo shows the same figures.
/// </summary>
internal static class SampleData
{
    public const int Days = 28;
    public const int HistoryDays = 365;
    public const string ExperimentId = "max-against-rand";

    // Not the service's own seed, or who acts would depend on the draw that chose their recipient.
    private const ulong Seed = 2027;

    // Only the harbour town is to run short.
    private const double AmpleStockDays = 20;
    private const double DriveChance = 0.85;

    /// <summary>One day among those played, and a long weekend ahead.</summary>
    private static readonly int[] Holidays = [17, 39, 40, 41, 42];

    public static DateOnly FirstDay { get; } = new(2026, 2, 2);

    /// <summary>The province and the harbour town join on this day.</summary>
    public static DateOnly ExperimentStart { get; } = FirstDay.AddDays(10);

    public static object Experiment =>
        new
        {
            Region = SampleRegion.Province.Id,
            From = ExperimentStart,
            To = ExperimentStart.AddDays(Days - 1),
            Salt = "demo",
            Arms = new[] { PolicyName.Rand, PolicyName.Priced, PolicyName.Max }.Select(name => new
            {
                Name = name.ToText(),
                Share = 1 / 3.0,
                Policy = new PolicyChoice { Name = name },
            }),
        };

    private static IEnumerable<SampleSite> Drives => SampleRegion.City.Sites.Where(site => site.DriveDays is not null);

    public static World WorldOf(SampleRegion region)
    {
        var options = new WorldOptions
        {
            Seed = Seed ^ Draws.Hash(region.Id),
            Start = FirstDay,
            IdPrefix = region.IdPrefix,
            K = region.K,
            RadiusKm = region.RadiusKm,
            DecayKm = region.RadiusKm,
            Holidays = Holidays,

            // Everybody is messaged, which would otherwise fill the fridge.
            Demand = 1.5,
        };
        return region == SampleRegion.Harbour
            ? new(SampleNeed.Shape(options), Homes(region), [.. region.Sites.Select(SampleNeed.SiteOf)])
            : new(options with { StockDays = AmpleStockDays }, Homes(region), [.. region.Sites.Select(SiteOf)]);
    }

    public static object Settings(SampleRegion region) =>
        region == SampleRegion.Harbour ? SampleNeed.Settings
        : region == SampleRegion.City
            ? new
            {
                PeriodDays = Days,
                HoldoutShare = 0.1,
                MessageCost = 0.05,
            }
        : new { PeriodDays = Days };

    public static IEnumerable<object> Recipients(SampleRegion region) =>
        region.Sites.Select(
            (site, at) =>
                new
                {
                    site.Id,
                    Name = $"{site.Name} (sample)",
                    Address = $"{10 + (7 * at)} Sample Road",
                    Hours = site.DriveDays is null ? "08:00-18:00" : "10:00-16:00",
                }
        );

    /// <summary>Of the donors who have any.</summary>
    public static IEnumerable<object> Preferences(SampleRegion region) =>
        region
            .DonorIds.Select(id =>
            {
                var draws = new Draws(Seed, Draws.Hash(id), day: 0);
                return new
                {
                    Id = id,
                    OptedIn = draws.Next() > 0.02,
                    PausedUntil = draws.Next() < 0.02 ? FirstDay.AddDays(draws.NextIndex(90)) : (DateOnly?)null,
                    UrgentAppeals = draws.Next() < 0.4,
                    VisitWeekdays = region == SampleRegion.Harbour && draws.Next() < 0.1 ? "Sat-Sun" : null,
                };
            })
            .Where(donor =>
                donor is not { OptedIn: true, PausedUntil: null, UrgentAppeals: false, VisitWeekdays: null }
            );

    /// <summary>For the days played and as many again, so that the clock can be moved on.</summary>
    public static IEnumerable<object> Forecasts() =>
        from drive in Drives
        from date in Enumerable.Range(0, 2 * Days).Select(FirstDay.AddDays)
        select new
        {
            RecipientId = drive.Id,
            Date = date,
            Probability = ChanceOf(drive, date),
        };

    public static IEnumerable<object> Openings(DateOnly date) =>
        Drives.Select(drive => new
        {
            RecipientId = drive.Id,
            Date = date,
            Available = Opens(drive, date),
        });

    private static IEnumerable<GeoPoint> Homes(SampleRegion region) =>
        region.Sites.SelectMany(site =>
        {
            var ((north, east), half) = (
                site.Place,
                double.RadiansToDegrees(region.TownKm / 2 / GeoPoint.EarthRadiusKm)
            );
            var town = new City(site.Id, site.Name, new(north - half, east - half), new(north + half, east + half));
            return town.Places(site.Donors, Seed, DrawStream.DonorPlace)
                .Select(home => new GeoPoint(Math.Round(home.Latitude, 5), Math.Round(home.Longitude, 5)));
        });

    private static HiddenSite SiteOf(SampleSite site) =>
        new(site.Id, site.Place)
        {
            DriveDays = site.DriveDays is null
                ? null
                : [.. Enumerable.Range(0, Days).Where(day => Opens(site, FirstDay.AddDays(day)))],
        };

    private static bool Opens(SampleSite drive, DateOnly date) =>
        new Draws(Seed, Draws.Hash(drive.Id), date.DayNumber).Next() < ChanceOf(drive, date);

    private static double ChanceOf(SampleSite drive, DateOnly date) =>
        drive.DriveDays!.Contains(date.DayOfWeek) ? DriveChance : 0;
}
