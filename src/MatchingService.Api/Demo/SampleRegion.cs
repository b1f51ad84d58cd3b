using MatchingService.Core.Graphs;
using MatchingService.Simulation;

namespace MatchingService.Api.Demo;

/// <summary>A synthetic region of the demo. It lies around the places in the API's examples, so that those fit into it.</summary>
internal sealed record SampleRegion(string Id, City Area, string DonorPrefix, int Donors, int K, double RadiusKm, IReadOnlyList<SampleSite> Sites)
{
    /// <summary>Weights fall with distance, so <c>max</c> would starve the centres on the outskirts.</summary>
    public static SampleRegion City { get; } = new(
        "default", new("sample-city", "Sample City", new(18.42, 73.72), new(18.62, 74.00)), "donor", Donors: 4_200, K: 14, RadiusKm: 12,
        [
            new("bank-1", "Central Blood Bank", new(18.530, 73.870)),
            new("bank-2", "Riverside Hospital", new(18.552, 73.822)),
            new("bank-3", "Old Town Clinic", new(18.505, 73.845)),
            new("bank-4", "University Hospital", new(18.560, 73.905)),
            new("bank-5", "Market Street Centre", new(18.492, 73.900)),
            new("bank-6", "Parkside Hospital", new(18.485, 73.795)),
            new("bank-7", "North Ridge Centre", new(18.622, 73.850)),
            new("bank-8", "East Fields Centre", new(18.525, 73.995)),
            new("bank-9", "South Lake Centre", new(18.415, 73.865)),
            new("bank-10", "West Hills Centre", new(18.540, 73.725)),
            new("drive-1", "Stadium weekend drive", new(18.525, 73.790), [DayOfWeek.Saturday, DayOfWeek.Sunday]),
            new("drive-2", "Campus drive", new(18.575, 73.870), [DayOfWeek.Tuesday, DayOfWeek.Wednesday, DayOfWeek.Thursday]),
            new("drive-3", "Office park drive", new(18.522, 73.930), [DayOfWeek.Monday, DayOfWeek.Friday]),
        ]);

    /// <summary>Holds the experiment, whose arms would blur the city's fairness. Long distances make policies differ enough to show in weeks.</summary>
    public static SampleRegion Province { get; } = new(
        "province", new("sample-province", "Sample Province", new(18.0, 74.2), new(19.0, 75.3)), "province-donor", Donors: 8_400, K: 7, RadiusKm: 90,
        [
            new("town-1", "Millbrook Hospital", new(18.30, 74.50)),
            new("town-2", "Stonebridge Hospital", new(18.32, 75.00)),
            new("town-3", "Crossroads Centre", new(18.50, 74.75)),
            new("town-4", "Highfield Clinic", new(18.72, 74.52)),
            new("town-5", "Lakeview Clinic", new(18.70, 75.02)),
            new("town-6", "Upper Valley Centre", new(18.88, 74.76)),
            new("town-7", "Lower Valley Centre", new(18.12, 74.74)),
        ]);

    public static IReadOnlyList<SampleRegion> All { get; } = [City, Province];

    public IEnumerable<string> DonorIds => Enumerable.Range(1, Donors).Select(number => $"{DonorPrefix}-{number}");
}

/// <summary>A synthetic place to give.</summary>
/// <param name="DriveDays">The weekdays on which a drive is planned; null for a centre that is always open.</param>
internal sealed record SampleSite(string Id, string Name, GeoPoint Place, IReadOnlyList<DayOfWeek>? DriveDays = null);
