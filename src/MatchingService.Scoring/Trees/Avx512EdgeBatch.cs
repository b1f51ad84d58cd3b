using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MatchingService.Scoring.Trees;

/// <summary>
/// For AVX-512. Leaves are found with a lane for each tree, and packed four to a lane. Transposing sixteen edges then
/// gives a lane for each edge, where one permutation of a word's 32 values looks up all sixteen leaves.
/// </summary>
internal sealed class Avx512EdgeBatch(LeafLayout layout, Link link) : EdgeBatch(layout, link)
{
    private const int Lanes = 16,
        Group = LeafLayout.WordsPerGroup;

    // A square of 16 edges by 16 lanes for each group of words, then two squares to transpose in.
    private readonly AlignedTable<uint> squares = new(1, ((layout.Words / Group) + 2) * Size * Lanes);
    private readonly int groups = layout.Words / Group;

    public static bool IsSupported => Avx512F.IsSupported && Avx512CD.IsSupported;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void FindLeaves(ref uint one, ref uint two, ref uint three, int place)
    {
        var packed = MemoryMarshal.Cast<uint, Vector512<uint>>(squares[0]);
        for (nuint at = 0; at < (nuint)Words; at += Group, place += Size)
        {
            packed[place] =
                FirstSlots(ref one, ref two, ref three, at)
                | (FirstSlots(ref one, ref two, ref three, at + Lanes) << 8)
                | (FirstSlots(ref one, ref two, ref three, at + (2 * Lanes)) << 16)
                | (FirstSlots(ref one, ref two, ref three, at + (3 * Lanes)) << 24);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void SumLeaves()
    {
        var packed = MemoryMarshal.Cast<uint, Vector512<int>>(squares[0]);
        ref var between = ref packed[groups * Size];
        ref var byLane = ref packed[(groups + 1) * Size];
        ref var values = ref MemoryMarshal.GetReference(Layout.Values);
        Vector512<float> a = default,
            b = default,
            c = default,
            d = default;
        for (var group = 0; group < groups; group++)
        {
            InterleaveTwice(ref packed[group * Size], ref between);
            InterleaveTwice(ref between, ref byLane);
            for (var lane = 0; lane < Lanes; lane++)
            {
                var slots = Unsafe.Add(ref byLane, lane);
                ref var word = ref Unsafe.Add(ref values, ((group * Group) + lane) * LeafLayout.Slots);
                a += LeafValue(ref word, 0, slots);
                b += LeafValue(ref word, Lanes, slots >>> 8);
                c += LeafValue(ref word, 2 * Lanes, slots >>> 16);
                d += LeafValue(ref word, 3 * Lanes, slots >>> 24);
            }
        }

        (a + b + (c + d)).CopyTo(Sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<uint> FirstSlots(ref uint one, ref uint two, ref uint three, nuint at) =>
        Avx512CD.LeadingZeroCount(
            Vector512.LoadUnsafe(ref one, at) & Vector512.LoadUnsafe(ref two, at) & Vector512.LoadUnsafe(ref three, at)
        );

    // The permutation reads only the lowest five bits of each lane.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> LeafValue(ref float values, nuint word, Vector512<int> slots) =>
        Avx512F.PermuteVar16x32x2(
            Vector512.LoadUnsafe(ref values, word * LeafLayout.Slots),
            slots,
            Vector512.LoadUnsafe(ref values, (word * LeafLayout.Slots) + Lanes)
        );

    // Interleaving the upper half of a 16 by 16 square with its lower half four times over transposes it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void InterleaveTwice(ref Vector512<int> from, ref Vector512<int> to)
    {
        for (var row = 0; row < 4; row++)
        {
            var (evenLow, evenHigh) = Interleave(Unsafe.Add(ref from, row), Unsafe.Add(ref from, row + 8));
            var (oddLow, oddHigh) = Interleave(Unsafe.Add(ref from, row + 4), Unsafe.Add(ref from, row + 12));
            (Unsafe.Add(ref to, 4 * row), Unsafe.Add(ref to, (4 * row) + 1)) = Interleave(evenLow, oddLow);
            (Unsafe.Add(ref to, (4 * row) + 2), Unsafe.Add(ref to, (4 * row) + 3)) = Interleave(evenHigh, oddHigh);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector512<int> Low, Vector512<int> High) Interleave(Vector512<int> first, Vector512<int> second) =>
        (
            Avx512F.PermuteVar16x32x2(
                first,
                Vector512.Create(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23),
                second
            ),
            Avx512F.PermuteVar16x32x2(
                first,
                Vector512.Create(8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31),
                second
            )
        );
}
