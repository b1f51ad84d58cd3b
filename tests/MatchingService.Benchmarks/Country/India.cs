using System.Globalization;
using MatchingService.Benchmarks.Fairness;
using MatchingService.Core.Graphs;
using MathNet.Numerics.Distributions;

namespace MatchingService.Benchmarks.Country;

/// <param name="State">GeoNames' code of its state or territory.</param>
internal sealed record Town(GeoPoint Centre, double Population, string State)
{
    /// <summary>The standard deviation each way: 2 km for a small town, and 9 km for ten million people.</summary>
    public double SpreadKm => Math.Max(2, 9 * Math.Sqrt(Population / 1e7));
}

/// <summary>The national directory of blood banks, with synthetic donors around the towns by population.</summary>
internal static class India
{
    public const string BankQuery = "?map=id:Sr No,name:Blood Bank Name&onError=skip";

    public static byte[] Banks() => File.ReadAllBytes(Repository.PathOf("../shared/data/india-blood-banks.csv"));

    // Read from the end of each line, since a name may hold a comma. PPLX is part of a town, and PPLQ is abandoned.
    public static Town[] Towns() =>
        [
            .. File.ReadLines(Repository.PathOf("../shared/data/india-places-geonames.csv"))
                .Skip(1)
                .Select(line => line.Split(','))
                .Where(cells => cells[^1] is not ("PPLX" or "PPLQ"))
                .Select(cells => new Town(
                    new GeoPoint(Number(cells[^5]), Number(cells[^4])),
                    Number(cells[^3]),
                    cells[^2]
                )),
        ];

    public static IEnumerable<GeoPoint> Donors(Town[] towns, int count, Random random)
    {
        var byPopulation = new Categorical([.. towns.Select(town => town.Population)], random);
        return Enumerable
            .Range(0, count)
            .Select(_ => towns[byPopulation.Sample()])
            .Select(town => RegionShape.Around(town.Centre, town.SpreadKm, random));
    }

    /// <summary>The lines of a donor list, with its header.</summary>
    public static IEnumerable<string> DonorLines(Town[] towns, int count, string prefix, int seed) =>
        Scale.ReferenceLoad.DonorLines(
            Donors(towns, count, new Random(seed)).Select(place => $"{place.Latitude:F5},{place.Longitude:F5}"),
            prefix,
            new Random(seed + 1)
        );

    public static byte[] ToFile(this IEnumerable<string> lines)
    {
        using var file = new MemoryStream();
        using (var writer = new StreamWriter(file, leaveOpen: true))
        {
            foreach (var line in lines)
            {
                writer.WriteLine(line);
            }
        }

        return file.ToArray();
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
