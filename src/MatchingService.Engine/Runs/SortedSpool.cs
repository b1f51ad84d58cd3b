using System.Runtime.InteropServices;
using System.Text;
using MatchingService.Core.Day;
using MatchingService.Storage;

namespace MatchingService.Engine.Runs;

/// <summary>
/// Takes any number of items in bounded memory, and gives them back in order of key. What does not fit goes to
/// temporary files as sorted parts, which are merged on reading. One thread uses it, and reads it once at a time.
/// </summary>
internal sealed class SortedSpool<T>(SpoolFormat<T> format, int mostInMemory = 200_000) : ISorter<T>, IDisposable
{
    private readonly List<T> inMemory = [];
    private readonly List<(FileStream File, int Count)> parts = [];
    private bool isSorted;

    public int Count => inMemory.Count + parts.Sum(part => part.Count);

    public void Add(T item)
    {
        if (inMemory.Count == mostInMemory)
        {
            Spill();
        }

        inMemory.Add(item);
        isSorted = false;
    }

    public void AddRange(IEnumerable<T> items)
    {
        foreach (var item in items)
        {
            Add(item);
        }
    }

    /// <summary>In no set order, which spares the sorting.</summary>
    public IEnumerable<T> All() => parts.SelectMany(ReadPart).Concat(inMemory);

    public IEnumerable<T> InOrder()
    {
        Sort();
        return parts.Count == 0 ? inMemory : Merge([.. parts.Select(ReadPart), inMemory]);
    }

    public void Dispose() => parts.ForEach(part => part.File.Dispose());

    private void Sort()
    {
        if (!isSorted)
        {
            format.Sort(CollectionsMarshal.AsSpan(inMemory));
            isSorted = true;
        }
    }

    private void Spill()
    {
        Sort();
        var file = TemporaryFile.Open();
        parts.Add((file, inMemory.Count));
        using var writer = new BinaryWriter(file, Encoding.UTF8, leaveOpen: true);
        inMemory.ForEach(item => format.Write(writer, item));
        inMemory.Clear();
    }

    private IEnumerable<T> ReadPart((FileStream File, int Count) part)
    {
        part.File.Position = 0;
        using var reader = new BinaryReader(part.File, Encoding.UTF8, leaveOpen: true);
        for (var read = 0; read < part.Count; read++)
        {
            yield return format.Read(reader);
        }
    }

    private IEnumerable<T> Merge(IEnumerable<T>[] sorted)
    {
        var heads = new PriorityQueue<IEnumerator<T>, T>(format.Order);
        void Advance(IEnumerator<T> part)
        {
            if (part.MoveNext())
            {
                heads.Enqueue(part, part.Current);
            }
        }

        Array.ForEach(sorted, part => Advance(part.GetEnumerator()));
        while (heads.TryDequeue(out var least, out _))
        {
            yield return least.Current;
            Advance(least);
        }
    }
}
