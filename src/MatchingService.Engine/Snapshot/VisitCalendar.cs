using MatchingService.Core.Capacity;
using MatchingService.Core.Planning.Problem;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>
/// The dates that today's and later notifications may invite to: which are open, and how many of their slots are free.
/// A recipient is its position in the <see cref="RegionDay"/>.
/// </summary>
internal sealed class VisitCalendar(
    Region region,
    DateOnly today,
    Recipient[] recipients,
    IReadOnlyList<AvailabilityDay> availability,
    IEnumerable<VisitTally> tallies,
    IEnumerable<BaselineTally> baselineTallies
)
{
    private readonly Dictionary<(string Recipient, DateOnly Date), AvailabilityDay> entries = availability.ToDictionary(
        entry => (entry.RecipientId, entry.Date)
    );

    private readonly Dictionary<(string Recipient, DateOnly Date), VisitTally> filled = tallies.ToDictionary(tally =>
        (tally.RecipientId, tally.Date)
    );

    private readonly HashSet<string> withSlotsAhead =
    [
        .. availability
            .Where(entry => entry.Slots > 0 && entry.Date >= region.VisitWindowOf(today).From)
            .Select(entry => entry.RecipientId),
    ];
    private readonly Dictionary<(string Recipient, DateOnly Date), BaselineTally> baselines =
        baselineTallies.ToDictionary(tally => (tally.RecipientId, tally.Date));

    /// <summary>The dates that today's notifications may invite to.</summary>
    public Period Window { get; } = region.VisitWindowOf(today);

    /// <summary>Whether any recipient has a limit on any date ahead.</summary>
    public bool HasSlots => withSlotsAhead.Count > 0 || recipients.Any(recipient => recipient.Slots > 0);

    private DateOnly FirstDateOfPeriod => region.VisitWindowOf(region.PeriodOf(today).From).From;

    public bool IsOpen(int recipient, DateOnly date) =>
        Opening.IsOpen(recipients[recipient], EntryOf(recipient, date), date, today);

    /// <summary>Whether it is open on a date of today's window, full or not.</summary>
    public bool IsOpenInWindow(int recipient) => Window.Dates().Any(date => IsOpen(recipient, date));

    /// <returns>Null for no limit.</returns>
    public int? SlotsOn(int recipient, DateOnly date) =>
        Opening.SlotsOf(recipients[recipient], EntryOf(recipient, date));

    /// <summary>The slots that earlier runs have filled.</summary>
    public double FilledOn(int recipient, DateOnly date) =>
        filled.GetValueOrDefault((recipients[recipient].Id, date))?.Expected ?? 0;

    /// <returns>Null where no earlier run has offered the date with slots.</returns>
    public BaselineTally? BaselinesOn(int recipient, DateOnly date) =>
        baselines.GetValueOrDefault((recipients[recipient].Id, date));

    public bool HasRoom(int recipient, DateOnly date) =>
        !(SlotsOn(recipient, date) - FilledOn(recipient, date) <= SlotCalendar.LeastRoom);

    /// <summary>The first of a donor's dates in today's window that is open and has room.</summary>
    public DateOnly? EarliestDate(int recipient, VisitDates dates)
    {
        foreach (var (offset, date) in Window.Dates().Index())
        {
            if (
                dates.Suits(recipients[recipient].Product, offset)
                && IsOpen(recipient, date)
                && HasRoom(recipient, date)
            )
            {
                return date;
            }
        }

        return null;
    }

    /// <summary>A bit for each date of today's window, set where it is open and has room.</summary>
    public uint DatesWithRoom(int recipient)
    {
        var dates = 0u;
        foreach (var (offset, date) in Window.Dates().Index())
        {
            dates |= IsOpen(recipient, date) && HasRoom(recipient, date) ? 1u << offset : 0;
        }

        return dates;
    }

    /// <summary>See <see cref="MatchingProblem.LostSlots"/>.</summary>
    public double LostSlots(int recipient)
    {
        var behind = new Period(FirstDateOfPeriod, Window.From.AddDays(-1));
        var open = behind.Dates().Where(date => IsOpen(recipient, date)).ToList();
        var offered = open.FindAll(date => BaselinesOn(recipient, date) is not null);
        var everHasSlots =
            offered.Count > 0 || recipients[recipient].Slots > 0 || withSlotsAhead.Contains(recipients[recipient].Id);
        return !everHasSlots || open.Exists(date => SlotsOn(recipient, date) is null)
            ? double.PositiveInfinity
            : offered.Sum(date => Math.Max(0, SlotsOn(recipient, date)!.Value - FilledOn(recipient, date)));
    }

    /// <summary>See <see cref="MatchingProblem.SettledSlots"/>.</summary>
    /// <param name="days">How many runs are left, today's included.</param>
    public double SettledSlots(int recipient, int days) =>
        new Period(FirstDateOfPeriod, Window.From.AddDays(days - 1))
            .Dates()
            .Sum(date => Math.Min(FilledOn(recipient, date), SlotsOn(recipient, date) ?? 0));

    private AvailabilityDay? EntryOf(int recipient, DateOnly date) =>
        entries.GetValueOrDefault((recipients[recipient].Id, date));
}
