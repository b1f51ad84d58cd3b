namespace MatchingService.Core.Day;

/// <summary>
/// The donors of one round, greatest priority first. A donor whose priority has fallen, since their first choice is
/// full, can go back into the queue.
/// </summary>
/// <param name="priorities">By donor. Those who are not in this round are never looked up.</param>
/// <param name="donors">Those in the round, in a random order, which settles ties.</param>
internal sealed class DonorQueue(CappedDay day, Func<int, double> priorities, IEnumerable<int> donors) : IDisposable
{
    /// <summary>Those who went back hold their edges. Past this many, they are served as they come.</summary>
    private const int MostPutBack = 20_000;

    private readonly int[] waiting = [.. donors.OrderByDescending(priorities)];
    private readonly PriorityQueue<ReadDonor, (double NegatedPriority, int Arrival)> putBack = new();
    private IEnumerator<ReadDonor>? reader;
    private int taken;
    private int arrivals;

    public bool IsEmpty => taken == waiting.Length && putBack.Count == 0;

    private double NextWaiting => taken < waiting.Length ? priorities(waiting[taken]) : double.NegativeInfinity;

    private double NextPutBack =>
        putBack.TryPeek(out _, out var place) ? -place.NegatedPriority : double.NegativeInfinity;

    public ReadDonor Take()
    {
        if (putBack.Count > 0 && NextPutBack >= NextWaiting)
        {
            return putBack.Dequeue();
        }

        reader ??= day.Read(waiting).GetEnumerator();
        reader.MoveNext();
        taken++;
        return reader.Current;
    }

    /// <summary>Puts the donor back, if somebody else now comes first.</summary>
    public bool TryPutBack(in ReadDonor entry, double priority)
    {
        if (priority >= Math.Max(NextWaiting, NextPutBack) || putBack.Count >= MostPutBack)
        {
            return false;
        }

        putBack.Enqueue(entry with { Edges = entry.Edges.Detached() }, (-priority, arrivals++));
        return true;
    }

    public void Dispose() => reader?.Dispose();
}
