using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MatchingService.Scoring.Trees;

/// <summary>For any processor: ANDs with whatever vectors it has, then looks the leaves up one by one.</summary>
internal sealed class PortableEdgeBatch(LeafLayout layout, Link link) : EdgeBatch(layout, link)
{
    private readonly AlignedTable<uint> scratch = new(1, layout.Words);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void FindLeaves(ref uint one, ref uint two, ref uint three, int place)
    {
        var words = Words;
        var used = Layout.UsedWords;
        ref var left = ref MemoryMarshal.GetReference(scratch[0]);
        for (nuint at = 0; at < (nuint)words; at += (nuint)Vector<uint>.Count)
        {
            (
                Vector.LoadUnsafe(ref one, at) & Vector.LoadUnsafe(ref two, at) & Vector.LoadUnsafe(ref three, at)
            ).StoreUnsafe(ref left, at);
        }

        // Four sums, because one would make each addition wait for the last.
        float a = 0,
            b = 0,
            c = 0,
            d = 0;
        ref var values = ref MemoryMarshal.GetReference(Layout.Values);
        for (var word = 0; word < used; word += 8)
        {
            a += LeafValue(ref left, ref values, 0) + LeafValue(ref left, ref values, 1);
            b += LeafValue(ref left, ref values, 2) + LeafValue(ref left, ref values, 3);
            c += LeafValue(ref left, ref values, 4) + LeafValue(ref left, ref values, 5);
            d += LeafValue(ref left, ref values, 6) + LeafValue(ref left, ref values, 7);
            left = ref Unsafe.Add(ref left, 8);
            values = ref Unsafe.Add(ref values, 8 * LeafLayout.Slots);
        }

        Sums[place] = a + b + (c + d);
    }

    // The layout leaves no word empty, so the count is a slot of that word.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float LeafValue(ref uint mask, ref float values, int word) =>
        Unsafe.Add(
            ref values,
            (nuint)(uint)BitOperations.LeadingZeroCount(Unsafe.Add(ref mask, word)) + (nuint)(word * LeafLayout.Slots)
        );
}
