using MatchingService.Core.Capacity;
using MatchingService.Core.Filling;
using MatchingService.Core.Planning.Problem;
using MatchingService.Storage.Queries;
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
    VisitRecords records
)
{
    /// <summary>A date with this many times the slots that it usually fills has more than it needs.</summary>
    private const double AmpleSlots = 1.25;

    private readonly Dictionary<(string Recipient, DateOnly Date), AvailabilityDay> entries = availability.ToDictionary(
        entry => (entry.RecipientId, entry.Date)
    );

    private readonly HashSet<string> withSlotsAhead =
    [
        .. availability
            .Where(entry => entry.Slots > 0 && entry.Date >= region.VisitWindowOf(today).From)
            .Select(entry => entry.RecipientId),
    ];

    /// <summary>The dates that today's notifications may invite to.</summary>
    public Period Window { get; } = region.VisitWindowOf(today);

    /// <summary>Whether any recipient has a limit on any date ahead.</summary>
    public bool HasSlots => withSlotsAhead.Count > 0 || recipients.Any(recipient => recipient.Slots > 0);

    /// <summary>Each recipient's last date that is recorded as open.</summary>
    private Dictionary<string, AvailabilityDay> LastListed =>
        field ??= availability
            .Where(entry => entry.Available == true && entry.Slots != 0)
            .GroupBy(entry => entry.RecipientId)
            .ToDictionary(own => own.Key, own => own.MaxBy(entry => entry.Date)!);

    private DateOnly FirstDateOfPeriod => region.VisitWindowOf(region.PeriodOf(today).From).From;

    public bool IsOpen(int recipient, DateOnly date) =>
        Opening.IsOpen(recipients[recipient], EntryOf(recipient, date), date, today);

    /// <summary>Whether it is open on a date of today's window, full or not.</summary>
    public bool IsOpenInWindow(int recipient) => Window.Dates().Any(date => IsOpen(recipient, date));

    /// <returns>Null for no limit.</returns>
    public int? SlotsOn(int recipient, DateOnly date) =>
        Opening.SlotsOf(recipients[recipient], EntryOf(recipient, date));

    /// <summary>A drive's date that is only guessed at would have the slots of its last listed one, and not be boundless.</summary>
    /// <returns>Null for no limit.</returns>
    public int? ExpectedSlotsOn(int recipient, DateOnly date) =>
        SlotsOn(recipient, date) ?? (IsOpen(recipient, date) ? null : LastListedDrive(recipient)?.Slots);

    /// <summary>Whether a drive lists a later date with slots, and says nothing of this one. It will not open then.</summary>
    public bool IsPassedOver(int recipient, DateOnly date) =>
        LastListedDrive(recipient) is { Slots: not null } last && date < last.Date && EntryOf(recipient, date) is null;

    public DateFill FillOn(int recipient, DateOnly date) => records.Fills?.Of(recipients[recipient].Id, date) ?? new();

    /// <returns>Null where no earlier run has offered the date with slots.</returns>
    public BaselineTally? BaselinesOn(int recipient, DateOnly date) =>
        records.Baselines.GetValueOrDefault((recipients[recipient].Id, date));

    /// <summary>Whether today's run may invite to it, as far as slots decide.</summary>
    public bool HasRoom(int recipient, DateOnly date) =>
        SlotsOn(recipient, date) is not { } slots || FillOn(recipient, date).RoomToday(slots) > SlotCalendar.LeastRoom;

    /// <summary>The dates of today's window that have slots.</summary>
    public IEnumerable<LimitedDate> LimitedDates() =>
        from recipient in Enumerable.Range(0, HasSlots ? recipients.Length : 0)
        from date in Window.Dates()
        where SlotsOn(recipient, date) is not null
        select new LimitedDate(recipients[recipient].Id, date, FillOn(recipient, date));

    /// <summary>See <see cref="SlotCalendar.Spare"/>.</summary>
    public double[]? Spare() =>
        records.UsualRuns.Count == 0
            ? null
            : [.. Window.Dates().SelectMany(date => recipients.Select((_, recipient) => SpareOn(recipient, date)))];

    /// <summary>
    /// A bit for each date of today's window that is open and has room. The crowded are left out, unless all are.
    /// </summary>
    public uint LikelyDates(int recipient)
    {
        var (withRoom, uncrowded) = (0u, 0u);
        foreach (var (offset, date) in Window.Dates().Index())
        {
            var bit = IsOpen(recipient, date) && HasRoom(recipient, date) ? 1u << offset : 0;
            withRoom |= bit;
            uncrowded |= SpareOn(recipient, date) > 0 ? bit : 0;
        }

        return uncrowded == 0 ? withRoom : uncrowded;
    }

    /// <summary>See <see cref="MatchingProblem.IsDrive"/>. It has had slots on each of its open dates in the period.</summary>
    public bool IsDrive(int recipient) =>
        recipients[recipient].Kind == RecipientKind.Event
        && double.IsFinite(LostSlots(recipient))
        && IsLimited(recipient);

    /// <summary>Whether the recipient has slots on each of its open dates in today's window.</summary>
    public bool IsLimited(int recipient) =>
        Window.Dates().All(date => SlotsOn(recipient, date) is not null || !IsOpen(recipient, date));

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
            : offered.Sum(date => Math.Max(0, FillOn(recipient, date).Room(SlotsOn(recipient, date)!.Value)));
    }

    /// <summary>See <see cref="MatchingProblem.SettledSlots"/>.</summary>
    /// <param name="days">How many runs are left, today's included.</param>
    public double SettledSlots(int recipient, int days) =>
        new Period(FirstDateOfPeriod, Window.From.AddDays(days - 1))
            .Dates()
            .Sum(date =>
            {
                var fill = FillOn(recipient, date);
                return Math.Min(fill.Filled + fill.Unprompted, SlotsOn(recipient, date) ?? 0) / fill.Yield;
            });

    /// <summary>
    /// Slots that a recipient's usual runs come near are filled earliest first, since one that is passed over is lost.
    /// </summary>
    private double SpareOn(int recipient, DateOnly date)
    {
        var site = recipients[recipient];
        if (
            !records.Invited.TryGetValue((site.Id, date), out var invited)
            || !records.UsualRuns.TryGetValue(site.Id, out var usual)
        )
        {
            return 1;
        }

        var weekdays = site.OpenWeekdays?.Distinct().Count() ?? DateSpread.WeekDays;
        var usualFill =
            DateSpread.RunsForEachDate(weekdays) * usual.Weight * region.SlotsPerAction * FillOn(recipient, date).Yield;
        var couldFill =
            SlotsOn(recipient, date) is { } slots
            && (site.Kind == RecipientKind.Event || slots < AmpleSlots * usualFill);
        return couldFill ? 1 : DateSpread.Spare(weekdays, invited, usual.Notifications);
    }

    private AvailabilityDay? LastListedDrive(int recipient) =>
        recipients[recipient].Kind == RecipientKind.Event
            ? LastListed.GetValueOrDefault(recipients[recipient].Id)
            : null;

    private AvailabilityDay? EntryOf(int recipient, DateOnly date) =>
        entries.GetValueOrDefault((recipients[recipient].Id, date));
}
