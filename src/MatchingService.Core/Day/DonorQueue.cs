namespace MatchingService.Core.Day;

/// <summary>
/// The donors of one round, greatest priority first. A donor whose priority has fallen, since their first choice is
/// full, can go back into the queue.
/// </summary>
internal sealed class DonorQueue : IDisposable
{
    /// <summary>Those who went back hold their edges. Past this many, they are served as they come.</summary>
    private const int MostPutBack = 20_000;

    private readonly IEnumerator<(double Priority, ReadDonor Entry)> waiting;
    private readonly PriorityQueue<ReadDonor, (double NegatedPriority, int Arrival)> putBack = new();
    private bool anyWaits;
    private int arrivals;

    /// <param name="line">Those in the round, in order.</param>
    public DonorQueue(CappedDay day, IEnumerable<PlaceInLine> line)
    {
        waiting = day.Read(line).GetEnumerator();
        anyWaits = waiting.MoveNext();
    }

    public bool IsEmpty => !anyWaits && putBack.Count == 0;

    private double NextWaiting => anyWaits ? waiting.Current.Priority : double.NegativeInfinity;

    private double NextPutBack =>
        putBack.TryPeek(out _, out var place) ? -place.NegatedPriority : double.NegativeInfinity;

    public ReadDonor Take()
    {
        if (putBack.Count > 0 && NextPutBack >= NextWaiting)
        {
            return putBack.Dequeue();
        }

        var entry = waiting.Current.Entry;
        anyWaits = waiting.MoveNext();
        return entry;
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

    public void Dispose() => waiting.Dispose();
}
