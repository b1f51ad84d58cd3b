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
    IEnumerable<AvailabilityDay> availability,
    IEnumerable<VisitTally> tallies
)
{
    private readonly Dictionary<(string Recipient, DateOnly Date), AvailabilityDay> entries = availability.ToDictionary(
        entry => (entry.RecipientId, entry.Date)
    );

    private readonly Dictionary<(string Recipient, DateOnly Date), VisitTally> filled = tallies.ToDictionary(tally =>
        (tally.RecipientId, tally.Date)
    );

    /// <summary>The dates that today's notifications may invite to.</summary>
    public Period Window { get; } = region.VisitWindowOf(today);

    /// <summary>Whether any recipient has a limit on any date ahead.</summary>
    public bool HasSlots =>
        recipients.Any(recipient => recipient.Slots > 0)
        || entries.Values.Any(entry => entry.Slots > 0 && entry.Date >= Window.From);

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

    public bool HasRoom(int recipient, DateOnly date) => !(FilledOn(recipient, date) >= SlotsOn(recipient, date));

    /// <summary>The first date of today's window, from a donor's first on, that is open and has room.</summary>
    public DateOnly? EarliestDate(int recipient, DateOnly firstVisit)
    {
        for (var date = firstVisit; date <= Window.To; date = date.AddDays(1))
        {
            if (IsOpen(recipient, date) && HasRoom(recipient, date))
            {
                return date;
            }
        }

        return null;
    }

    private AvailabilityDay? EntryOf(int recipient, DateOnly date) =>
        entries.GetValueOrDefault((recipients[recipient].Id, date));
}
