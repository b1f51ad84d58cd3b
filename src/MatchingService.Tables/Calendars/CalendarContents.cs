using System.Security.Cryptography;
using System.Text;
using MatchingService.Core;

namespace MatchingService.Tables.Calendars;

/// <summary>What a file says of one UID, whether or not any of its dates are still ahead.</summary>
/// <param name="Sequence">That of the series or the single event. Null where the file has only changes to it.</param>
internal sealed record ListedEvent(string Key, int Line, int? Sequence, DateTime? Stamp, bool IsCancelled);

/// <summary>An iCalendar file: its events, and what it says of itself.</summary>
internal sealed record CalendarContents(IReadOnlyList<ListedEvent> Events, IReadOnlyList<Occurrence> Occurrences)
{
    private const int LongestKey = 255;

    public string? Name { get; private init; }

    /// <summary>Whether it is an invitation or a cancellation, which says nothing of other events.</summary>
    public bool IsMessage { get; private init; }

    /// <summary>The dates to which the export was limited, where it says so as Outlook does.</summary>
    public (DateTime Start, DateTime End)? Clip { get; private init; }

    /// <summary>The same for the same lines, however they were saved.</summary>
    public string Digest { get; private init; } = "";

    /// <summary>The file is no older than this.</summary>
    public DateTime? Stamp { get; } = Events.Max(listed => listed.Stamp);

    /// <param name="from">Occurrences that end before this date are passed over.</param>
    public static CalendarContents Read(TextReader text, DateOnly from, TableOptions options)
    {
        var calendars = CalendarFile.Read(text);
        if (calendars.Sum(calendar => calendar.PartsNamed("VTIMEZONE").Count()) > TableLimits.CalendarZones)
        {
            throw new BadInputException(
                $"The calendar defines more than {TableLimits.CalendarZones} time zones, which is the limit."
            );
        }

        var entries = calendars.SelectMany(EntriesOf);
        var series = (options.CalendarOfHolidays ? HolidaysAmong(entries, options.OnWarning) : entries)
            .GroupBy(entry => entry.Key)
            .ToList();
        var first = calendars[0];
        return new(series.ConvertAll(Listed), new Occurrences(from, options).Of(series))
        {
            Name = (first.Text("X-WR-CALNAME") ?? first.Text("NAME")) is { } name ? KeyOf(name) : null,
            IsMessage = calendars.Exists(calendar => MethodOf(calendar) is not (null or "PUBLISH")),
            Clip = (Time(first, "X-CLIPSTART"), Time(first, "X-CLIPEND")) is ({ } start, { } end) ? (start, end) : null,
            Digest = DigestOf(string.Join('\n', calendars.SelectMany(LinesOf))),
        };
    }

    public static string DigestOf(string text) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>The text itself where it is fit to store and to index, and otherwise its digest.</summary>
    public static string KeyOf(string text) =>
        text.Length > LongestKey || text.Any(char.IsControl) ? DigestOf(text) : text;

    private static DateTime? Time(Component calendar, string property) =>
        calendar.Text(property) is { } text && EventTimes.ParseClock(text) is { } clock
            ? DateTime.SpecifyKind(clock, text.EndsWith('Z') ? DateTimeKind.Utc : DateTimeKind.Unspecified)
            : null;

    private static string? MethodOf(Component calendar) => calendar.Text("METHOD")?.ToUpperInvariant();

    private static IEnumerable<string> LinesOf(Component component) =>
        component.Lines.Select(line => line.Whole).Concat(component.Parts.SelectMany(LinesOf));

    private static IEnumerable<CalendarEntry> EntriesOf(Component calendar)
    {
        var zones = new CalendarZones(calendar);
        var cancels = MethodOf(calendar) == "CANCEL";
        return calendar.PartsNamed("VEVENT").Select(source => CalendarEntry.Parse(source, zones, cancels));
    }

    // Public calendars list days such as Valentine's too, and describe those as observances.
    private static IEnumerable<CalendarEntry> HolidaysAmong(
        IEnumerable<CalendarEntry> entries,
        Action<RowProblem>? warn
    )
    {
        var byKind = entries.ToLookup(entry => entry.IsObservance);
        if (byKind[true].Any())
        {
            warn?.Invoke(
                new(null, null, $"Observances are no holidays, and were passed over: {byKind[true].Count()}.")
            );
        }

        return byKind[false].Select(entry => entry.AsHoliday());
    }

    private static ListedEvent Listed(IGrouping<string, CalendarEntry> related)
    {
        var series = related.Where(entry => !entry.IsChange).Reverse().MaxBy(entry => entry.Sequence);
        return new(
            related.Key,
            (series ?? related.First()).Line,
            series?.Sequence,
            related.Max(entry => entry.Stamp),
            series?.IsCancelled == true
        );
    }
}
