using System.Globalization;
using System.Text.RegularExpressions;
using MatchingService.Core;

namespace MatchingService.Tables.Calendars;

/// <summary>
/// An event's times, put on the clock of its start. The library then follows the series on that clock, and needs no
/// zone. It would also drop a malformed time without a word, and so open a date that was meant to be left out.
/// </summary>
internal sealed partial class EventTimes
{
    public const int LastYear = 2199;

    /// <summary>No zone is further from UTC.</summary>
    public static readonly TimeSpan WidestOffset = TimeSpan.FromHours(14);

    private const int FirstYear = 1900;
    private const string DateFormat = "yyyyMMdd";
    private const string TimeFormat = "yyyyMMdd'T'HHmmss";

    private readonly CalendarZones zones;

    /// <exception cref="BadInputException">A time cannot be read.</exception>
    public EventTimes(Component source, CalendarZones zones)
    {
        this.zones = zones;
        Start = source.Find("DTSTART") is { } start ? Within(TimesOf(start)[0], "start") : null;
        Original = source.Find("RECURRENCE-ID") is { } original ? Within(TimesOf(original)[0], "recur") : null;
        foreach (var line in source.Lines)
        {
            switch (line.Name)
            {
                // Some programs copy a series' rule into each change to it.
                case "RRULE" or "RDATE" or "EXRULE" or "EXDATE" when Original is not null:
                case "RECURRENCE-ID":
                    break;
                case "EXDATE":
                    Exceptions.AddRange(TimesOf(line));
                    break;
                case "RRULE" or "EXRULE":
                    Lines.Add(Until().Replace(line.Whole, until => LastOfRule(line, until.Value)));
                    break;
                case "DTSTART" or "DTEND" or "RDATE":
                    Lines.Add(OnClock(line));
                    break;
                case "DURATION":
                    Lines.Add(Duration().IsMatch(line.Value) ? line.Whole : throw Malformed(line));
                    break;
            }
        }
    }

    public CalendarTime? Start { get; }

    /// <summary>The occurrence of a series that this event replaces.</summary>
    public CalendarTime? Original { get; }

    public List<CalendarTime> Exceptions { get; } = [];

    /// <summary>The end of a series that has no zone, where it is given in UTC. The recipient's zone decides.</summary>
    public DateTime? UntilUtc { get; private set; }

    /// <summary>The lines that give the times, with no zone.</summary>
    public List<string> Lines { get; } = [];

    public static DateTime? ParseClock(string? text) =>
        DateTime.TryParseExact(
            text?.TrimEnd('Z'),
            [TimeFormat, DateFormat],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var clock
        )
            ? clock
            : null;

    private static string Spell(DateTime clock, bool isDate) =>
        clock.ToString(isDate ? DateFormat : TimeFormat, CultureInfo.InvariantCulture);

    private static BadInputException Malformed(ContentLine line) =>
        new($"The event cannot be read: {RowProblem.Quote(line.Whole)} is not a time such as 20270301T090000Z.");

    private static CalendarTime Within(CalendarTime time, string verb) =>
        time.Clock.Year is >= FirstYear and <= LastYear
            ? time
            : throw new BadInputException(
                $"The event does not {verb} between {FirstYear} and {LastYear}, but in {time.Clock.Year}. "
                    + "Give it its real dates. A permanent site needs none: give it the kind static."
            );

    // An unquoted TZID may hold a colon, and a time holds none.
    private static string TimeText(ContentLine line) => line.Whole[(line.Whole.LastIndexOf(':') + 1)..].Trim();

    private List<CalendarTime> TimesOf(ContentLine line) =>
        [.. TimeText(line).TrimEnd(',').Split(',').Select(text => Parse(line, text))];

    private CalendarTime Parse(ContentLine line, string text)
    {
        var clock = ParseClock(text) ?? throw Malformed(line);
        var isDate = text.Length == DateFormat.Length;
        var zone =
            isDate ? null
            : text.EndsWith('Z') ? CalendarZone.Utc
            : ZoneName().Match(line.Whole[..line.Whole.LastIndexOf(':')]) is { Success: true } named
                ? zones.Require(named.Groups["name"].Value)
            : null;
        return new(clock, isDate, zone);
    }

    private string OnClock(ContentLine line)
    {
        var text = TimeText(line).TrimEnd(',');
        var times = text.Split(',').Select(period => string.Join('/', period.Split('/').Select(OnStartsClock)));
        var kind =
            text.Contains('/') ? ";VALUE=PERIOD"
            : text.Contains('T') ? ""
            : ";VALUE=DATE";
        return $"{line.Name}{kind}:{string.Join(',', times)}";

        string OnStartsClock(string part, int place)
        {
            if (place > 0 && Duration().IsMatch(part))
            {
                return part;
            }

            var time = Within(Parse(line, part), line.Name == "DTEND" ? "end" : "recur");
            return Spell(time.ClockIn(Start?.Zone), time.IsDate);
        }
    }

    private string LastOfRule(ContentLine rule, string text)
    {
        var until = Parse(rule, text);
        var last = until.Clock.Year is < FirstYear or > LastYear
            ? new(Math.Clamp(until.Clock.Year, FirstYear, LastYear), 12, 31)
            : LastClock(until);
        return Spell(last, Start?.IsDate == true);
    }

    private DateTime LastClock(CalendarTime until)
    {
        // For a series with no zone, many programs write a plain date as its first or last second in UTC.
        var isPlainDate = Start?.Zone is null && until is { Zone: not null, Clock.TimeOfDay.TotalSeconds: 0 or 86_399 };
        if (until.IsDate || isPlainDate)
        {
            return until.Clock.Date.AddDays(1).AddSeconds(-1);
        }

        if (until.Zone is null)
        {
            return until.Clock;
        }

        if ((Start?.Zone ?? zones.Own) is { } zone)
        {
            return until.ClockIn(zone);
        }

        UntilUtc = until.Instant;
        return until.Clock + WidestOffset;
    }

    [GeneratedRegex("""(?:;TZID=)(?:"(?<name>[^"]*)"|(?<name>[^;]*))""", RegexOptions.IgnoreCase)]
    private static partial Regex ZoneName();

    [GeneratedRegex("(?<=UNTIL=)[^;]*", RegexOptions.IgnoreCase)]
    private static partial Regex Until();

    [GeneratedRegex(@"^\+?P([0-9]{1,4}[WD])*(T([0-9]{1,8}[HMS])+)?$", RegexOptions.NonBacktracking)]
    private static partial Regex Duration();
}
