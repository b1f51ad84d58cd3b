using System.Numerics;
using System.Runtime.CompilerServices;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>
/// A sparse symmetric matrix. The pairs that have been added to keep their places when it is cleared, since the next
/// evaluation meets nearly the same ones.
/// </summary>
internal sealed class PairMatrix(int size)
{
    private (int Low, int High)[] pairs = new (int, int)[64];
    private double[] values = new double[64];

    /// <summary>A hash table with linear probing, of each pair's place plus 1. It is at most a quarter full.</summary>
    private int[] places = new int[256];

    public double[] Diagonal { get; } = new double[size];

    public int Entries { get; private set; }

    public void Clear()
    {
        Array.Clear(Diagonal);
        Array.Clear(values);
    }

    /// <summary>Adds to the entry of two rows, and to its mirror.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int one, int other, double value)
    {
        if (one == other)
        {
            Diagonal[one] += 2 * value;
            return;
        }

        var pair = (Math.Min(one, other), Math.Max(one, other));
        var slot = SlotOf(pair);
        if (places[slot] > 0)
        {
            values[places[slot] - 1] += value;
            return;
        }

        (pairs[Entries], values[Entries]) = (pair, value);
        places[slot] = ++Entries;
        if (Entries == pairs.Length)
        {
            Grow();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(double[] vector, double[] product)
    {
        for (var row = 0; row < product.Length; row++)
        {
            product[row] = Diagonal[row] * vector[row];
        }

        for (var entry = 0; entry < Entries; entry++)
        {
            var (low, high) = pairs[entry];
            product[low] += values[entry] * vector[high];
            product[high] += values[entry] * vector[low];
        }
    }

    /// <summary>The slot that holds the pair, or the empty one that would.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SlotOf((int Low, int High) pair)
    {
        var mask = places.Length - 1;
        var slot = (int)BitOperations.Crc32C((uint)pair.Low * 0x9E3779B1, (uint)pair.High) & mask;
        while (places[slot] > 0 && pairs[places[slot] - 1] != pair)
        {
            slot = (slot + 1) & mask;
        }

        return slot;
    }

    private void Grow()
    {
        Array.Resize(ref pairs, 2 * Entries);
        Array.Resize(ref values, 2 * Entries);
        places = new int[4 * pairs.Length];
        for (var entry = 0; entry < Entries; entry++)
        {
            places[SlotOf(pairs[entry])] = entry + 1;
        }
    }
}
