using Ical.Net.DataTypes;
using Ical.Net.Evaluation;
using MatchingService.Core;

namespace MatchingService.Tables.Calendars;

/// <summary>
/// Expands a calendar's events. The library follows the rules of recurrence. Exceptions are applied here, since an
/// occurrence that is called off must close its date, where the library would only leave it out.
/// </summary>
/// <param name="from">Occurrences that end before this date are passed over.</param>
internal sealed class Occurrences(DateOnly from, Action<RowProblem>? warn)
{
    // A rule that nothing fits, such as every 30 February, is given up. A daily rule for 29 February still passes.
    private static readonly EvaluationOptions Bounded = new() { MaxUnmatchedIncrementsLimit = 3_000 };

    private readonly List<Occurrence> found = [];
    private int pastEvents;

    /// <summary>The occurrences in the order of their events in the file.</summary>
    public List<Occurrence> Of(List<CalendarEntry> entries)
    {
        foreach (var related in entries.GroupBy(entry => entry.Uid ?? $"\n{entry.Line}"))
        {
            AddSeries([.. related]);
        }

        if (pastEvents > 0)
        {
            warn?.Invoke(new(null, null, $"Events that are over were passed over: {pastEvents}."));
        }

        return [.. found.OrderBy(occurrence => occurrence.Entry.Line)];
    }

    /// <summary>Adds the events of one UID.</summary>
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
            var versions = related.GroupBy(entry => entry.Event.RecurrenceIdentifier?.StartTime);
            var latest = versions.SelectMany(LatestOf).ToList();
            var changes = latest.FindAll(entry => entry.Event.RecurrenceIdentifier is not null);
            var series = latest.Except(changes).ToList();
            foreach (var entry in series)
            {
                current = entry;
                Expand(entry, changes.Select(change => change.Event.RecurrenceIdentifier!.StartTime));
            }

            foreach (var change in changes)
            {
                current = change;
                AddChange(change, series.FirstOrDefault());
            }

            pastEvents += found.Count == before ? 1 : 0;
        }
        catch (Exception fault) when (fault is not (BadInputException or OutOfMemoryException))
        {
            found.RemoveRange(before, found.Count - before);
            var cause =
                fault is EvaluationLimitExceededException
                    ? "The event's RRULE fits no date."
                    : CalendarEntry.Describe(fault);
            found.Add(Occurrence.Unreadable(current, cause));
        }
    }

    // Files that are written by hand or by a script may give different events one UID and one SEQUENCE.
    private static IEnumerable<CalendarEntry> LatestOf(IEnumerable<CalendarEntry> versions)
    {
        var newest = versions.GroupBy(entry => entry.Event.Sequence).MaxBy(version => version.Key)!;
        return newest
            .Reverse()
            .DistinctBy(entry => new
            {
                entry.Event.DtStart,
                entry.RecipientId,
                entry.Event.Location,
            });
    }

    private void AddChange(CalendarEntry change, CalendarEntry? series)
    {
        var original = change.Event.RecurrenceIdentifier!.StartTime;
        if (series is null)
        {
            Add(change, original, original, isOff: true);
        }

        if (change.Event.DtStart is null)
        {
            return;
        }

        var entry = series is null ? change : change.Within(series);
        change.Event.Location ??= series?.Event.Location;
        if (change.Event.Location == series?.Event.Location)
        {
            change.Event.GeographicLocation ??= series?.Event.GeographicLocation;
        }

        change.Event.Summary ??= series?.Event.Summary;
        Expand(entry, []);
    }

    private void Expand(CalendarEntry entry, IEnumerable<CalDateTime> changed)
    {
        var start = entry.Event.DtStart!;
        if (entry.Event.DtEnd is { } end && Instant(end) < Instant(start))
        {
            found.Add(Occurrence.Unreadable(entry, "The event ends before it starts."));
            return;
        }

        // An event occurs at most once a day, so an exception is known by its date in the event's own zone.
        var exceptions = entry.Event.ExceptionDates.GetAllDates().Concat(changed);
        var datesOff = exceptions.Select(time => DateIn(time, start.TzId)).ToHashSet();
        entry.Event.ExceptionDates.Clear();

        // Two days early, since the event's zone may be a day behind or ahead of the region's.
        var searchFrom = new CalDateTime(from.AddDays(-2));
        var horizon = (start.Date > from ? start.Date : from).AddDays(TableLimits.RecurrenceDays);
        foreach (var occurrence in entry.Event.GetOccurrences(searchFrom, Bounded))
        {
            var period = occurrence.Period;
            if (period.StartTime.Date > horizon)
            {
                var message =
                    $"The event repeats past {horizon:O}, and was read up to that date. Import it again later.";
                warn?.Invoke(new(entry.Line, null, message));
                break;
            }

            var isOff = entry.IsCancelled || datesOff.Contains(DateIn(period.StartTime, start.TzId));
            Add(entry, period.StartTime, period.EffectiveEndTime ?? period.StartTime, isOff);
        }

        if (entry is { IsTentative: true, IsCancelled: false })
        {
            warn?.Invoke(new(entry.Line, null, "The event is tentative, so its dates are not opened."));
        }
    }

    private void Add(CalendarEntry entry, CalDateTime start, CalDateTime end, bool isOff)
    {
        var first = Instant(start);
        var last = Instant(end) > first ? Instant(end).AddSeconds(-1) : first;
        if (DateOnly.FromDateTime(last) < from.AddDays(-1) || (entry.IsTentative && !isOff))
        {
            return;
        }

        if (found.Count == TableLimits.CalendarOccurrences)
        {
            throw new BadInputException(
                $"The calendar has more than {TableLimits.CalendarOccurrences} occurrences, which is the limit."
            );
        }

        found.Add(new(entry, first, last, isOff));
    }

    private static bool HasZone(CalDateTime time) => time.HasTime && !time.IsFloating;

    private static DateTime Instant(CalDateTime time) =>
        HasZone(time) ? time.AsUtc : DateTime.SpecifyKind(time.Value, DateTimeKind.Unspecified);

    private static DateOnly DateIn(CalDateTime time, string? zone) =>
        HasZone(time) && zone is not null ? time.ToTimeZone(zone).Date : time.Date;
}
