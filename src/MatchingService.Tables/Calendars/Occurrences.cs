using MatchingService.Core;
using MatchingService.Core.Supply;

namespace MatchingService.Tables.Calendars;

/// <summary>
/// Expands a calendar's events. The library follows the rules of recurrence. Exceptions are applied here, since an
/// occurrence that is called off must close its date, where the library would only leave it out.
/// </summary>
/// <param name="from">Occurrences that end before this date are passed over.</param>
internal sealed class Occurrences(DateOnly from, TableOptions options)
{
    private readonly Action<RowProblem>? warn = options.OnWarning;

    // Past holidays count too, as far back as forecasts read.
    private readonly DateOnly oldest = from.AddDays(options.CalendarOfHolidays ? -FlowHistory.ReadDays : 0);
    private readonly List<Occurrence> found = [];
    private int pastEvents;
    private int dates;

    /// <summary>The occurrences in the order of their events in the file.</summary>
    /// <param name="series">The events of each UID.</param>
    public List<Occurrence> Of(IEnumerable<IEnumerable<CalendarEntry>> series)
    {
        foreach (var related in series)
        {
            AddSeries([.. related]);
        }

        if (pastEvents > 0)
        {
            warn?.Invoke(new(null, null, $"Events that are over were passed over: {pastEvents}."));
        }

        return [.. found.OrderBy(occurrence => occurrence.Entry.Line)];
    }

    private void AddSeries(List<CalendarEntry> related)
    {
        // Without one of its changes a series would open a date that was called off, so none of it is read.
        if (related.Find(entry => entry.Fault is not null) is { } bad)
        {
            found.Add(Occurrence.Unreadable(bad, bad.Fault!));
            return;
        }

        var before = found.Count;
        var current = related[0];
        try
        {
            var latest = related.GroupBy(entry => entry.Times!.Original?.Instant).SelectMany(LatestOf).ToList();
            var changes = latest.FindAll(entry => entry.IsChange);
            var series = latest.FindAll(entry => !entry.IsChange);
            foreach (var entry in series)
            {
                current = entry;
                Expand(entry, changes.ConvertAll(change => change.Times!.Original!.Value));
            }

            foreach (var change in changes)
            {
                current = change;
                AddChange(change, series.FirstOrDefault());
            }

            pastEvents += found.Count == before && current is { IsTentative: false, Times.Start: not null } ? 1 : 0;
        }
        catch (Exception fault) when (fault is not (BadInputException or OutOfMemoryException))
        {
            found.RemoveRange(before, found.Count - before);
            found.Add(Occurrence.Unreadable(current, Recurrence.Describe(fault)));
        }
    }

    // Files that are written by hand or by a script may give different events one UID and one SEQUENCE.
    private static IEnumerable<CalendarEntry> LatestOf(IEnumerable<CalendarEntry> versions) =>
        versions
            .GroupBy(entry => entry.Sequence)
            .MaxBy(version => version.Key)!
            .Reverse()
            .DistinctBy(entry => (entry.Times!.Start?.Instant, entry.RecipientId, entry.Location));

    private void AddChange(CalendarEntry change, CalendarEntry? series)
    {
        if (series is null)
        {
            var original = change.Times!.Original!.Value.Instant;
            var schedule = change.LoadSchedule();
            var length = schedule.DtEnd?.Value - schedule.DtStart?.Value ?? TimeSpan.Zero;
            Add(new(change, original, LastMoment(original, original + length), IsOff: true) { Original = original });
        }

        Expand(series is null ? change : change.Within(series), []);
    }

    private void Expand(CalendarEntry entry, List<CalendarTime> changed)
    {
        var times = entry.Times!;
        if (times.Start is not { } start)
        {
            return;
        }

        var schedule = entry.LoadSchedule();
        if (schedule.DtEnd?.Value < start.Clock)
        {
            found.Add(Occurrence.Unreadable(entry, "The event ends before it starts."));
            return;
        }

        // An event occurs at most once a day, so an exception is known by its date in the event's own zone.
        var datesOff = times.Exceptions.Concat(changed).Select(time => time.ClockIn(start.Zone).Date).ToHashSet();
        var horizon = DateOnly.FromDayNumber(
            Math.Max(schedule.DtStart!.Date.DayNumber, from.DayNumber) + TableLimits.RecurrenceDays
        );

        // Two days early, since the event's zone may be a day behind or ahead of the region's.
        foreach (var period in Recurrence.Of(schedule, oldest.AddDays(-2)))
        {
            if (period.StartTime.Date > horizon)
            {
                var message =
                    $"The event repeats past {horizon:O}, and was read up to that date. Import it again later.";
                warn?.Invoke(new(entry.Line, null, message));
                break;
            }

            var clock = period.StartTime.Value;
            var first = InstantOf(clock);
            var last = LastMoment(first, InstantOf((period.EffectiveEndTime ?? period.StartTime).Value));
            var isOff = entry.IsCancelled || datesOff.Contains(clock.Date);
            if (!isOff && entry.Title.Sense == TitleSense.Unclear && !IsOver(last))
            {
                found.Add(Occurrence.Unreadable(entry, UnclearTitle(entry)));
                return;
            }

            Add(
                new(entry, first, last, isOff)
                {
                    Original = times.Original?.Instant ?? (entry.Repeats || changed.Count > 0 ? first : null),
                    UntilUtc = (clock - times.UntilUtc)?.Duration() <= EventTimes.WidestOffset ? times.UntilUtc : null,
                }
            );
        }

        if (entry is { IsTentative: true, IsCancelled: false, Title.Sense: not TitleSense.Closure })
        {
            warn?.Invoke(new(entry.Line, null, "The event is tentative, so its dates are not opened."));
        }

        // A holiday keeps its own zone's date.
        DateTime InstantOf(DateTime clock) =>
            (options.CalendarOfHolidays ? null : start.Zone?.ToUtc(clock))
            ?? DateTime.SpecifyKind(clock, DateTimeKind.Unspecified);
    }

    private static string UnclearTitle(CalendarEntry entry) =>
        $"The title {RowProblem.Quote(entry.Title.Name)} may mean that donors must not come. Start it with "
        + "'Cancelled:' to call the event off, make it an all-day 'Closed' to close the day, or reword it.";

    private static DateTime LastMoment(DateTime start, DateTime end) => end > start ? end.AddSeconds(-1) : start;

    private bool IsOver(DateTime lastMoment) => DateOnly.FromDateTime(lastMoment) < oldest.AddDays(-1);

    private void Add(Occurrence occurrence)
    {
        if (IsOver(occurrence.LastMoment) || occurrence is { Entry.IsTentative: true, IsOff: false, IsClosure: false })
        {
            return;
        }

        // A longer event is refused by itself.
        dates += 1 + Math.Min((occurrence.LastMoment - occurrence.Start).Days, TableLimits.RecurrenceDays);
        if (dates > options.MaxCalendarDates)
        {
            throw new BadInputException(
                $"The calendar's occurrences have more than {options.MaxCalendarDates} dates, which is the limit. "
                    + "Split it by place, or end its series sooner."
            );
        }

        found.Add(occurrence);
    }
}
