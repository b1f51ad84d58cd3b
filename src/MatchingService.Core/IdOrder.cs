using System.Runtime.CompilerServices;

namespace MatchingService.Core;

/// <summary>Sorts by id, in ordinal order. It compares numbers where it can, since each string is a cache miss.</summary>
internal static class IdOrder
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort<T>(Span<T> items, Func<T, string> idOf)
    {
        var ids = new string[items.Length];
        var shared = int.MaxValue;
        for (var at = 0; at < ids.Length; at++)
        {
            ids[at] = idOf(items[at]);
            shared = Math.Min(shared, ids[at].AsSpan().CommonPrefixLength(ids[0]));
        }

        var keys = new ulong[ids.Length];
        var order = new int[ids.Length];
        for (var at = 0; at < ids.Length; at++)
        {
            (keys[at], order[at]) = (KeyOf(ids[at].AsSpan(shared)), at);
        }

        Array.Sort(keys, order);
        Comparison<int> byId = (one, other) => string.CompareOrdinal(ids[one], ids[other]);
        for (int first = 0, end = 1; first < keys.Length; first = end++)
        {
            while (end < keys.Length && keys[end] == keys[first])
            {
                end++;
            }

            if (end - first > 1)
            {
                order.AsSpan(first..end).Sort(byId);
            }
        }

        var unsorted = items.ToArray();
        for (var at = 0; at < order.Length; at++)
        {
            items[at] = unsorted[order[at]];
        }
    }

    /// <summary>Eight characters as bytes. It ends at one that does not fit, so a lesser key is a lesser id.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong KeyOf(ReadOnlySpan<char> text)
    {
        var key = 0UL;
        for (var at = 0; at < Math.Min(text.Length, sizeof(ulong)); at++)
        {
            key |= Math.Min(text[at], (ulong)byte.MaxValue) << (56 - (8 * at));
            if (text[at] >= byte.MaxValue)
            {
                break;
            }
        }

        return key;
    }
}
