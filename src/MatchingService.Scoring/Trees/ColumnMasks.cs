using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MatchingService.Scoring.Trees;

/// <summary>
/// For one feature, the leaves that each of its values can reach. The thresholds cut the floats into bins within which
/// every split gives one answer, so a mask a bin is enough, and one more for a missing value.
/// </summary>
internal sealed class ColumnMasks
{
    private const int Page = 16;

    private readonly int cutCount;
    private readonly float[] cuts,
        pageEnds;

    public ColumnMasks(float[] cuts, IEnumerable<PlacedSplit> splits, LeafLayout layout)
    {
        cutCount = cuts.Length;
        this.cuts = Padded(cuts);
        pageEnds = Padded([.. this.cuts.Chunk(Page).Select(page => page[^1])]);
        float[] binValues = [.. cuts, float.PositiveInfinity, float.NaN];
        Masks = new(binValues.Length, layout.Words);
        PlacedSplit[] placed = [.. splits];
        for (var bin = 0; bin < binValues.Length; bin++)
        {
            layout.WriteReachable(placed, binValues[bin], Masks[bin]);
        }
    }

    public ReadOnlySpan<float> Cuts => cuts.AsSpan(0, cutCount);

    /// <summary>A mask for each bin.</summary>
    public AlignedTable<uint> Masks { get; }

    public static float[] CutsOf(IEnumerable<PlacedSplit> splits) =>
        [.. splits.SelectMany(placed => placed.Split.Cuts).Where(cut => !float.IsNaN(cut)).Distinct().Order()];

    /// <summary>
    /// Counts the cuts below the value, sixteen to a comparison. This beats a binary search, whose steps cannot
    /// overlap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BinOf(float value)
    {
        var pages = 0;
        for (var at = 0; at < pageEnds.Length; at += Page)
        {
            pages += CountBelow(pageEnds, at, value);
        }

        var missing = float.IsNaN(value) ? 1 : 0;
        return (pages * Page) + CountBelow(cuts, pages * Page, value) + (missing * (cutCount + 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountBelow(float[] sorted, int first, float value) =>
        BitOperations.PopCount(
            Vector512.LessThan(Vector512.Create(sorted, first), Vector512.Create(value)).ExtractMostSignificantBits()
        );

    // At least one infinity ends the list, so no count runs past it.
    private static float[] Padded(float[] sorted) =>
        [.. sorted, .. Enumerable.Repeat(float.PositiveInfinity, Page - (sorted.Length % Page))];
}
