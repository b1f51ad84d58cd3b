using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MatchingService.Scoring.Trees;

/// <summary>
/// Scores trees by leaf bitmasks, after QuickScorer (Lucchese et al., 2015). A mask has a bit for each leaf, and each
/// feature's value clears the leaves that it rules out. So a donor's mask and a recipient's are made once, and an edge
/// costs two ANDs and a look-up of the first leaf left in each tree.
/// </summary>
internal sealed record LeafMasks(LeafLayout Layout, ColumnMasks[] Columns, Link Link)
{
    /// <summary>No ensemble with more nodes than this fits.</summary>
    public const int MostNodes = 2 * LeafLayout.Slots * MostWords;

    // These bound memory: 16 KiB for each recipient, and 128 MiB of bins.
    private const int MostWords = 4096,
        MostBinWords = 32 << 20;

    /// <summary>Whether to use AVX-512. Tests turn it off, to cover the code that other processors run.</summary>
    public bool UseAvx512 { get; init; } = Avx512EdgeBatch.IsSupported;

    /// <summary>Null if the ensemble is too large.</summary>
    public static LeafMasks? Build(TreeEnsemble ensemble, int columnCount)
    {
        if (ensemble.Trees.Sum(LeafLayout.WordsOf) is 0 or > MostWords)
        {
            return null;
        }

        var layout = new LeafLayout(ensemble.Trees);
        var splits = layout.Splits.ToLookup(placed => placed.Split.Column);
        var cuts = Enumerable.Range(0, columnCount).Select(column => ColumnMasks.CutsOf(splits[column])).ToList();
        return cuts.Sum(column => (column.Length + 2L) * layout.Words) > MostBinWords
            ? null
            : new(
                layout,
                [.. cuts.Select((bins, column) => new ColumnMasks(bins, splits[column], layout))],
                ensemble.Link
            );
    }

    public AlignedTable<uint> NewMasks(int count) => new(count, Layout.Words);

    public EdgeBatch NewBatch() => UseAvx512 ? new Avx512EdgeBatch(Layout, Link) : new PortableEdgeBatch(Layout, Link);

    /// <summary>Writes the leaves that remain possible given the known columns of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<float> row, ReadOnlySpan<int> known, Span<uint> mask)
    {
        Span<int> bins = stackalloc int[known.Length];
        for (var at = 0; at < known.Length; at++)
        {
            bins[at] = Columns[known[at]].BinOf(row[known[at]]);
        }

        mask.Fill(uint.MaxValue);
        var vectors = MemoryMarshal.Cast<uint, Vector512<uint>>(mask);
        for (var at = 0; at < known.Length; at++)
        {
            var allowed = MemoryMarshal.Cast<uint, Vector512<uint>>(Columns[known[at]].Masks[bins[at]]);
            for (var vector = 0; vector < vectors.Length; vector++)
            {
                vectors[vector] &= allowed[vector];
            }
        }
    }
}
