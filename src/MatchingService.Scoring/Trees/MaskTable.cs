using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MatchingService.Scoring.Trees;

/// <summary>Rows of words that start on a cache line, so that no vector load straddles two.</summary>
internal readonly struct MaskTable
{
    private const int LineBytes = 64;

    private readonly uint[] cells;
    private readonly int start, words;

    public MaskTable(int rows, int words)
    {
        this.words = words;
        cells = GC.AllocateArray<uint>(checked((rows * words) + (LineBytes / sizeof(uint))), pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(cells, 0) & (LineBytes - 1)) / sizeof(uint);
    }

    public Span<uint> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => cells.AsSpan(start + (row * words), words);
    }
}
