using MatchingService.Core.Graphs;

namespace MatchingService.Api.Commands.Demo;

/// <summary>A synthetic region of the demo.</summary>
/// <param name="TownKm">
/// The width of the square around a site in which its <see cref="SampleSite.Donors"/> live.
/// </param>
internal sealed record SampleRegion(
    string Id,
    string IdPrefix,
    int K,
    double RadiusKm,
    double TownKm,
    IReadOnlyList<SampleSite> Sites
)
{
    /// <summary>
    /// Weights fall with distance, so <c>max</c> would starve the outskirts. The API's examples lie in this city, and
    /// use its ids.
    /// </summary>
    public static SampleRegion City { get; } =
        new(
            "default",
            "",
            K: 14,
            RadiusKm: 12,
            TownKm: 26,
            [
                new("bank-1", "Central Blood Bank", new(18.530, 73.870), Donors: 5_600),
                new("bank-2", "Riverside Hospital", new(18.562, 73.832)),
                new("bank-3", "Old Town Clinic", new(18.510, 73.850)),
                new("bank-4", "University Hospital", new(18.570, 73.915)),
                new("bank-5", "Market Street Centre", new(18.502, 73.910)),
                new("bank-6", "Parkside Hospital", new(18.495, 73.805)),
                new("bank-7", "North Ridge Centre", new(18.632, 73.860)),
                new("bank-8", "East Fields Centre", new(18.535, 73.995)),
                new("bank-9", "South Lake Centre", new(18.415, 73.875)),
                new("bank-10", "West Hills Centre", new(18.550, 73.745)),
                new(
                    "drive-1",
                    "Stadium weekend drive",
                    new(18.535, 73.800),
                    DriveDays: [DayOfWeek.Saturday, DayOfWeek.Sunday]
                ),
                new(
                    "drive-2",
                    "Campus drive",
                    new(18.585, 73.880),
                    DriveDays: [DayOfWeek.Tuesday, DayOfWeek.Wednesday, DayOfWeek.Thursday]
                ),
                new(
                    "drive-3",
                    "Office park drive",
                    new(18.532, 73.935),
                    DriveDays: [DayOfWeek.Monday, DayOfWeek.Friday]
                ),
            ]
        );

    /// <summary>
    /// Holds the experiment, whose arms would blur the city's fairness. Long distances make policies differ enough to
    /// show in weeks.
    /// </summary>
    public static SampleRegion Province { get; } =
        new(
            "province",
            "province-",
            K: 7,
            RadiusKm: 120,
            TownKm: 12,
            [
                new("town-1", "Crossroads Hospital", new(18.50, 74.75), Donors: 1_900),
                new("town-2", "Millbrook Hospital", new(18.22, 74.30), Donors: 1_500),
                new("town-3", "Stonebridge Hospital", new(18.27, 75.22), Donors: 1_400),
                new("town-4", "Highfield Clinic", new(18.78, 74.34), Donors: 1_100),
                new("town-5", "Lakeview Clinic", new(18.74, 75.20), Donors: 900),
                new("town-6", "Upper Valley Centre", new(19.00, 74.80), Donors: 500),
                new("town-7", "Lower Valley Centre", new(18.02, 74.72), Donors: 400),
            ]
        );

    /// <summary>
    /// Has more willing donors than slots, and is short of O−. <see cref="SampleNeed"/> gives its settings.
    /// </summary>
    public static SampleRegion Harbour { get; } =
        new(
            "harbour",
            "harbour-",
            K: 7,
            RadiusKm: 15,
            TownKm: 10,
            [
                new("harbour-1", "Harbour Blood Bank", new(17.000, 73.330), Donors: 2_100),
                new("harbour-2", "Cliff Road Hospital", new(17.030, 73.360)),
                new("harbour-drive", "Saturday market drive", new(16.940, 73.380), DriveDays: [DayOfWeek.Saturday]),
            ]
        );

    public static IReadOnlyList<SampleRegion> All { get; } = [City, Province, Harbour];

    public IEnumerable<string> DonorIds =>
        Enumerable.Range(1, Sites.Sum(site => site.Donors)).Select(number => $"{IdPrefix}donor-{number}");
}

/// <summary>A synthetic place to give.</summary>
/// <param name="Donors">How many donors live in the town that has this site at its centre.</param>
/// <param name="DriveDays">The weekdays on which a drive is planned; null for a centre that is always open.</param>
internal sealed record SampleSite(
    string Id,
    string Name,
    GeoPoint Place,
    int Donors = 0,
    IReadOnlyList<DayOfWeek>? DriveDays = null
);
