using MatchingService.Core.Capacity;
using MatchingService.Core.Planning.Problem;

namespace MatchingService.Simulation.Trials;

/// <summary>A scenario's slots as one trial fills them.</summary>
/// <param name="realization">Which dates are open in this trial.</param>
internal sealed class TrialSlots(SlotCalendar calendar, double[] realization)
{
    private readonly double[] room = [.. calendar.Room];

    /// <summary>The dates from today's first on.</summary>
    public SlotCalendar Ahead { get; private set; } = calendar with { Chance = realization };

    private int Day => calendar.Days - Ahead.Days;

    public void EndDay(SlotBook book)
    {
        book.Room.CopyTo(room.AsSpan(calendar.At(Day, 0)));
        Ahead = Ahead.After(book);
    }

    /// <summary>See <see cref="MatchingProblem.LostSlots"/>.</summary>
    public double[] Lost() =>
        [.. Enumerable.Range(0, calendar.Recipients).Select(recipient => Sum(room, recipient, Day))];

    /// <summary>The share of each recipient's slots that is filled; 0 for one that has a date with no limit.</summary>
    public double[] FilledShares() => [.. Enumerable.Range(0, calendar.Recipients).Select(FilledShare)];

    private double FilledShare(int recipient)
    {
        var slots = Sum(calendar.Room, recipient, calendar.Dates);
        return slots > 0 && double.IsFinite(slots) ? 1 - (Sum(room, recipient, calendar.Dates) / slots) : 0;
    }

    /// <summary>Sums over the recipient's open dates before one. A date that has run over counts as 0.</summary>
    private double Sum(double[] byDate, int recipient, int before) =>
        Enumerable
            .Range(0, before)
            .Select(date => calendar.At(date, recipient))
            .Sum(at => realization[at] == 1 ? Math.Max(0, byDate[at]) : 0);
}
