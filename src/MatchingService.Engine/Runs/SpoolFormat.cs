using System.Runtime.InteropServices;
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

    public static SpoolFormat<T> Plain<T>()
        where T : unmanaged, IComparable<T> =>
        new(Comparer<T>.Default, items => items.Sort(), WritePlain, ReadPlain<T>);

    /// <summary>Writes it as it lies in memory, since only the process that wrote it reads it.</summary>
    public static void WritePlain<T>(this BinaryWriter writer, T value)
        where T : unmanaged => writer.Write(MemoryMarshal.AsBytes([value]));

    public static T ReadPlain<T>(this BinaryReader reader)
        where T : unmanaged
    {
        Span<T> value = [default];
        reader.ReadExactly(MemoryMarshal.AsBytes(value));
        return value[0];
    }
}
