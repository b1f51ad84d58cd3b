using MatchingService.Core;

namespace MatchingService.Engine.Runs;

/// <summary>How the items of a <see cref="SortedSpool{T}"/> are ordered and written.</summary>
/// <param name="Sort">A quicker way into the same order.</param>
internal sealed record SpoolFormat<T>(
    Comparer<T> Order,
    Action<Span<T>> Sort,
    Action<BinaryWriter, T> Write,
    Func<BinaryReader, T> Read
);

internal static class SpoolFormat
{
    public static SpoolFormat<T> ById<T>(
        Func<T, string> idOf,
        Action<BinaryWriter, T> write,
        Func<BinaryReader, T> read
    ) =>
        new(
            Comparer<T>.Create((one, other) => string.CompareOrdinal(idOf(one), idOf(other))),
            items => IdOrder.Sort(items, idOf),
            write,
            read
        );

    public static SpoolFormat<T> ByKey<T, TKey>(
        Func<T, TKey> keyOf,
        Action<BinaryWriter, T> write,
        Func<BinaryReader, T> read
    )
        where TKey : IComparable<TKey> =>
        new(
            Comparer<T>.Create((one, other) => keyOf(one).CompareTo(keyOf(other))),
            items => items.ToArray().Select(keyOf).ToArray().AsSpan().Sort(items),
            write,
            read
        );
}
