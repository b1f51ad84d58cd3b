using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Scenarios;

namespace MatchingService.Simulation.Synthetic;

/// <summary>
/// One of the paper's four cities. The paper draws places from population rasters, which we do not have, so these are
/// synthetic: random clusters inside the same box of latitude and longitude.
/// </summary>
internal sealed record City(string Name, string Title, GeoPoint SouthWest, GeoPoint NorthEast)
{
    public static readonly IReadOnlyList<City> All =
    [
        new("istanbul", "Istanbul", new(40.789, 28.549), new(41.140, 29.349)),
        new("jakarta", "Jakarta", new(-6.369, 106.648), new(-6.069, 106.991)),
        new("san-francisco", "San Francisco", new(37.704, -122.542), new(37.815, -122.352)),
        new("sao-paulo", "São Paulo", new(-23.796, -46.856), new(-23.374, -46.285)),
    ];

    private const int Clusters = 6;

    /// <summary>The city of this name or title, whatever its case, spaces and hyphens.</summary>
    public static City? Find(string name) =>
        All.FirstOrDefault(city => KeyOf(city.Name) == KeyOf(name) || KeyOf(city.Title) == KeyOf(name));

    public Scenario Generate(int donors, int recipients, GeneratorOptions options)
    {
        var own = options with { Seed = options.Seed ^ Draws.Hash(Name) };
        return PaperGenerator.Generate(
            Title,
            [
                .. Places(donors, own.Seed, DrawStream.DonorPlace)
                    .Select((place, index) => new DonorSite(place, GroupOf(own.Seed, index))),
            ],
            [
                .. Places(recipients, own.Seed, DrawStream.RecipientPlace)
                    .Select((place, index) => new RecipientSite($"r{index}", place)),
            ],
            own,
            "Synthetic: places are random clusters in the city's box, "
                + "and weights and availability come from the paper's generator."
        );
    }

    /// <summary>Places around centres that depend on the seed alone, so donors and recipients share them.</summary>
    public IEnumerable<GeoPoint> Places(int count, ulong seed, DrawStream stream)
    {
        for (var index = 0; index < count; index++)
        {
            var draws = stream.For(seed, index);
            var cluster = DrawStream.Cluster.For(seed, draws.NextIndex(Clusters));
            var spread = 0.06 + (0.1 * cluster.Next());
            var north = Around(0.2 + (0.6 * cluster.Next()), spread, ref draws);
            var east = Around(0.2 + (0.6 * cluster.Next()), spread, ref draws);
            yield return new GeoPoint(
                double.Lerp(SouthWest.Latitude, NorthEast.Latitude, north),
                double.Lerp(SouthWest.Longitude, NorthEast.Longitude, east)
            );
        }
    }

    // Only stock looks at it, since a city's recipients take every group.
    private static BloodGroup GroupOf(ulong seed, int donor) =>
        (BloodGroup)DrawStream.BloodGroup.For(seed, donor).NextIndex((int)BloodGroup.ABPositive + 1);

    // A normal draw, repeated until it lies between 0 and 1.
    private static double Around(double centre, double spread, ref Draws draws)
    {
        while (true)
        {
            var share = MathNet.Numerics.Distributions.Normal.InvCDF(centre, spread, draws.Next());
            if (share is >= 0 and <= 1)
            {
                return share;
            }
        }
    }

    private static string KeyOf(string name) => Tables.Column.KeyOf(name);
}
