using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>One recipient's availability as seen from today. Nothing here is drawn at random.</summary>
internal sealed class Forecast
{
    /// <summary>How far back realizations count toward an estimate.</summary>
    public const int HistoryDays = 56;

    private readonly Recipient recipient;
    private readonly DateOnly today;
    private readonly Dictionary<DateOnly, AvailabilityDay> records;

    public Forecast(Recipient recipient, IEnumerable<AvailabilityDay> records, DateOnly today)
    {
        this.recipient = recipient;
        this.today = today;
        this.records = records.ToDictionary(record => record.Date);
    }

    private double[] ByWeekday => field ??= EstimateByWeekday();

    private bool UsuallyOpen => recipient.Kind == RecipientKind.Static;

    public bool IsOpen(DateOnly date) => Opening.IsOpen(recipient, records.GetValueOrDefault(date), date, today);

    /// <summary>
    /// The chance of being open: 0 or 1 today and where the records settle it, and otherwise the forecast or an
    /// estimate.
    /// </summary>
    public double On(DateOnly date)
    {
        var record = records.GetValueOrDefault(date);
        if (date == today || Opening.Settled(recipient, record, date) is not null)
        {
            return IsOpen(date) ? 1 : 0;
        }

        return record?.Probability ?? ByWeekday[(int)date.DayOfWeek];
    }

    // Days since the first realization count as they were played, recorded or not: many operators record only the
    // exceptions. Each weekday is pulled toward the overall rate by one day's worth of evidence.
    private double[] EstimateByWeekday()
    {
        var realized = records.Values.Where(record => record.Available is not null && record.Date <= today).ToList();
        var first = realized.Select(record => record.Date).Append(today).Min();
        var history = new Period(first, today).Dates().Where(recipient.KeepsHoursOn).ToList();
        if (!ExceptionsRecur(history))
        {
            return [.. Enumerable.Repeat(UsuallyOpen ? 1.0 : 0.0, 7)];
        }

        var overall = (double)history.Count(IsOpen) / history.Count;
        var weekdays = history.ToLookup(date => date.DayOfWeek);
        return
        [
            .. Enum.GetValues<DayOfWeek>()
                .Select(weekday => (weekdays[weekday].Count(IsOpen) + overall) / (weekdays[weekday].Count() + 1)),
        ];
    }

    // One holiday of a bank, or one visit of a drive, says nothing about the days ahead. Nor does one long spell that
    // is over. There is a pattern only once an exception has come back on the same weekday.
    private bool ExceptionsRecur(List<DateOnly> history)
    {
        var firstSpellByWeekday = new Dictionary<DayOfWeek, int>();
        var spell = 0;
        var spellDays = 0;
        foreach (var date in history)
        {
            if (IsOpen(date) == UsuallyOpen)
            {
                spell++;
                spellDays = 0;
                continue;
            }

            spellDays++;
            firstSpellByWeekday.TryAdd(date.DayOfWeek, spell);
            if (firstSpellByWeekday[date.DayOfWeek] != spell)
            {
                return true;
            }
        }

        return spellDays > 7;
    }
}
