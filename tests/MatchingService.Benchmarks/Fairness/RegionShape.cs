using MatchingService.Benchmarks.Country;
using MatchingService.Core.Graphs;
using MatchingService.Simulation;
using MatchingService.Simulation.Synthetic;
using MathNet.Numerics.Distributions;

namespace MatchingService.Benchmarks.Fairness;

/// <summary>Where a region's recipients stand and its synthetic donors live.</summary>
/// <param name="RecipientQuery">The query string under which the recipients' file is imported.</param>
internal sealed record RegionShape(byte[] RecipientFile, string RecipientQuery, IEnumerable<GeoPoint> Donors)
{
    private const double KmPerDegree = 111.195;

    public static string Names => $"india, uniform, corridor, {string.Join(", ", City.All.Select(city => city.Name))}";

    /// <returns>Null for an unknown name.</returns>
    public static RegionShape Of(string name, int donors, int recipients, int seed)
    {
        var random = new Random(seed);
        return name switch
        {
            "india" => new RegionShape(India.Banks(), India.BankQuery, India.Donors(India.Towns(), donors, random)),
            "uniform" => Drawn(() => new GeoPoint(18 + (0.6 * random.NextDouble()), 73 + (0.6 * random.NextDouble()))),

            // A valley 200 km long, whose people thin out away from the town at one end.
            "corridor" => Drawn(() =>
                Around(new GeoPoint(18 + (1.8 * Math.Pow(random.NextDouble(), 3)), 73), 3, random)
            ),
            _ => City.Find(name) is { } city
                ? Listed(
                    city.Places(recipients, (ulong)seed, DrawStream.RecipientPlace),
                    city.Places(donors, (ulong)seed, DrawStream.DonorPlace)
                )
                : null,
        };

        RegionShape Drawn(Func<GeoPoint> draw) =>
            Listed(
                Enumerable.Range(0, recipients).Select(_ => draw()),
                Enumerable.Range(0, donors).Select(_ => draw())
            );
    }

    private static RegionShape Listed(IEnumerable<GeoPoint> recipients, IEnumerable<GeoPoint> donors)
    {
        var lines = recipients.Select((place, index) => $"r{index},{place.Latitude:F6},{place.Longitude:F6}");
        var file = string.Join('\n', lines.Prepend("id,latitude,longitude"));
        return new RegionShape(System.Text.Encoding.UTF8.GetBytes(file), "", donors);
    }

    public static GeoPoint Around(GeoPoint centre, double spreadKm, Random random)
    {
        var north = Normal.Sample(random, 0, spreadKm) / KmPerDegree;
        var east =
            Normal.Sample(random, 0, spreadKm) / KmPerDegree / Math.Cos(double.DegreesToRadians(centre.Latitude));
        return new GeoPoint(centre.Latitude + north, centre.Longitude + east);
    }
}
