using System.Runtime.InteropServices;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>Which donors a plan looks at.</summary>
/// <param name="Rates">The share of the donors to take from each <see cref="DonorCell"/>.</param>
/// <param name="RateElsewhere">In other cells. There only a donor's own radius or places can reach a recipient.</param>
internal sealed record DonorSample(IReadOnlyDictionary<int, double> Rates, long Seed, double RateElsewhere)
{
    /// <summary>The rates from south to north and from west to east.</summary>
    /// <returns>With the latitude and the longitude at which it starts, in tenths of a degree.</returns>
    public (double[,] Grid, int South, int West) ToGrid()
    {
        var corners = Rates.Keys.Select(DonorCell.CornerOf).DefaultIfEmpty().ToList();
        var south = corners.Min(corner => corner.South);
        var west = corners.Min(corner => corner.West);
        var grid = new double[
            corners.Max(corner => corner.South) - south + 1,
            corners.Max(corner => corner.West) - west + 1
        ];
        MemoryMarshal.CreateSpan(ref grid[0, 0], grid.Length).Fill(RateElsewhere);
        foreach (var (cell, rate) in Rates)
        {
            var corner = DonorCell.CornerOf(cell);
            grid[corner.South - south, corner.West - west] = rate;
        }

        return (grid, south, west);
    }
}
