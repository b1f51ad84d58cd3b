using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MatchingService.Scoring.Trees;

/// <summary>Rows that start on a cache line, so that no vector load straddles two.</summary>
internal readonly struct AlignedTable<T>
    where T : unmanaged
{
    private const int LineBytes = 64;

    private readonly T[] cells;
    private readonly int start,
        width;

    public AlignedTable(int rows, int width)
    {
        this.width = width;
        var cellBytes = Unsafe.SizeOf<T>();
        cells = GC.AllocateArray<T>(checked((rows * width) + (LineBytes / cellBytes)), pinned: true);
        var address = Marshal.UnsafeAddrOfPinnedArrayElement(cells, 0);
        var bytesToNextLine = (int)(-address & (LineBytes - 1));
        start = bytesToNextLine / cellBytes;
    }

    public Span<T> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => cells.AsSpan(start + (row * width), width);
    }
}
