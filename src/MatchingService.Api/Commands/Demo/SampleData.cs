using System.Text.Json.Nodes;
using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;
using MatchingService.Simulation;
using MatchingService.Simulation.Synthetic;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Commands.Demo;

/// <summary>
/// What the demo sends to the service. Dates and draws are fixed, so every demo shows the same figures.
/// </summary>
internal static class SampleData
{
    public const int Days = 28;
    public const string ExperimentId = "max-against-rand";

    // Not the service's own seed, or who acts would depend on the draw that chose their recipient.
    private const ulong Seed = 2026;
    private const double DriveChance = 0.85;

    private static readonly string[] BloodTypes = ["O+", "O+", "O+", "B+", "B+", "B+", "A+", "A+", "AB+", "O-"];
    private static readonly string[] Actions = ["reminder", "reminder", "call", "appointment", "share", "donation"];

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

    public static IEnumerable<object> Recipients(SampleRegion region) =>
        region.Sites.Select(site => new
        {
            site.Id,
            Name = $"{site.Name} (sample)",
            site.Place.Latitude,
            site.Place.Longitude,
            Kind = site.DriveDays is null ? "static" : "event",
        });

    public static IEnumerable<object> Donors(SampleRegion region) => region.DonorIds.Zip(Homes(region), (id, place) =>
        {
            var draws = new Draws(Seed, Draws.Hash(id), day: 0);
            return new
            {
                Id = id,
                Latitude = Math.Round(place.Latitude, 5),
                Longitude = Math.Round(place.Longitude, 5),
                City = "Sample",
                BloodType = BloodTypes[draws.NextIndex(BloodTypes.Length)],
                Age = 18 + draws.NextIndex(48),
                ActiveDays30d = draws.NextIndex(31),
                JoinedOn = FirstDay.AddDays(-draws.NextIndex(2_000)),
                OptedIn = draws.Next() > 0.02,
                PausedUntil = draws.Next() < 0.02 ? FirstDay.AddDays(draws.NextIndex(90)) : (DateOnly?)null,
                LastDonatedOn = FirstDay.AddDays(-1 - draws.NextIndex(720)),
                Sex = draws.Next() < 0.5 ? "female" : "male",
                UrgentAppeals = draws.Next() < 0.4,
                VisitWeekdays = region == SampleRegion.Harbour && draws.Next() < 0.1 ? "Sat-Sun" : null,
            };
        });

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
            Available = new Draws(Seed, Draws.Hash(drive.Id), date.DayNumber).Next() < ChanceOf(drive, date),
        });

    /// <summary>
    /// Each donor acts with the chance that the model gave, so the demo's model is well calibrated by construction.
    /// </summary>
    public static IEnumerable<object> Feedback(JsonArray notifications, DateOnly date)
    {
        foreach (var notification in notifications.OfType<JsonNode>())
        {
            var draws = new Draws(Seed, Draws.Hash((string)notification["donorId"]!), date.DayNumber);
            if (draws.Next() < (double)notification["weight"]!)
            {
                yield return new
                {
                    NotificationId = (string)notification["id"]!,
                    Action = Actions[draws.NextIndex(Actions.Length)],
                };
            }
        }
    }

    private static IEnumerable<GeoPoint> Homes(SampleRegion region) =>
        region.Sites.SelectMany(site =>
        {
            var ((north, east), half) = (
                site.Place,
                double.RadiansToDegrees(region.TownKm / 2 / GeoPoint.EarthRadiusKm)
            );
            var town = new City(site.Id, site.Name, new(north - half, east - half), new(north + half, east + half));
            return town.Places(site.Donors, Seed, DrawStream.DonorPlace);
        });

    private static double ChanceOf(SampleSite drive, DateOnly date) =>
        drive.DriveDays!.Contains(date.DayOfWeek) ? DriveChance : 0;
}
