using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Ical.Net.CalendarComponents;
using MatchingService.Core;

namespace MatchingService.Tables.Calendars;

/// <summary>One VEVENT: a single event, a series, or a change to one occurrence of a series.</summary>
/// <param name="Line">The line of its BEGIN:VEVENT.</param>
/// <param name="Key">What it is known by in later files: its UID, or without one a digest of what it says.</param>
internal sealed partial record CalendarEntry(int Line, string Key)
{
    public string? Location { get; private init; }

    public (double Latitude, double Longitude)? Point { get; private init; }

    public bool IsObservance { get; private init; }

    /// <summary>Null where it has a <see cref="Fault"/>.</summary>
    public EventTimes? Times { get; private init; }

    public string? Uid { get; private init; }

    public int Sequence { get; private init; }

    /// <summary>The later of DTSTAMP and LAST-MODIFIED.</summary>
    public DateTime? Stamp { get; private init; }

    /// <summary>Whether it changes one occurrence of a series.</summary>
    public bool IsChange { get; private init; }

    public bool Repeats { get; private init; }

    public EventTitle Title { get; private init; } = new(TitleSense.Session, null);

    public bool IsCancelled { get; private init; }

    public bool IsTentative { get; private init; }

    /// <summary>From X-RECIPIENT-ID, or from a line "Recipient: ID" in the description.</summary>
    public string? RecipientId { get; private init; }

    /// <summary>From X-SLOTS, or from a line "Slots: 60" in the description.</summary>
    public string? Slots { get; private init; }

    /// <summary>Why the event cannot be read, if so.</summary>
    public string? Fault { get; private init; }

    public static CalendarEntry Parse(Component source, CalendarZones zones, bool isCancelled)
    {
        var uid = source.Text("UID");
        var said = source.Lines.Where(line => line.Name != "DTSTAMP").Select(line => line.Whole);
        var stamp = source
            .Lines.Where(line => line.Name is "DTSTAMP" or "LAST-MODIFIED")
            .Max(line => EventTimes.ParseClock(line.Value));
        var status = source.Text("STATUS")?.ToUpperInvariant();
        var entry = new CalendarEntry(source.Line, CalendarContents.KeyOf(uid ?? $"\n{string.Join('\n', said)}"))
        {
            Uid = uid,
            Sequence = int.TryParse(source.Text("SEQUENCE"), CultureInfo.InvariantCulture, out var number) ? number : 0,
            Stamp = stamp is { } clock ? DateTime.SpecifyKind(clock, DateTimeKind.Utc) : null,
            IsChange = source.Find("RECURRENCE-ID") is not null,
            Repeats = source.Lines.Exists(line => line.Name is "RRULE" or "RDATE"),
            IsCancelled = isCancelled || status is "CANCELLED" or "CANCELED" or "POSTPONED",
            IsTentative = status == "TENTATIVE",
        };
        try
        {
            return entry.Unsupported(source, status) is { } fault
                ? entry with
                {
                    Fault = fault,
                }
                : entry.Read(source, zones);
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            return entry with { Fault = fault is BadInputException ? fault.Message : Recurrence.Describe(fault) };
        }
    }

    /// <summary>A changed occurrence keeps what it does not restate from its series.</summary>
    public CalendarEntry Within(CalendarEntry series) =>
        this with
        {
            Title = Title.Name is null ? series.Title : Title,
            IsCancelled = IsCancelled || series.IsCancelled,
            RecipientId = RecipientId ?? (HasMovedFrom(series) ? null : series.RecipientId),
            Slots = Slots ?? series.Slots,
            Location = Location ?? series.Location,
            Point = Point ?? (Location is null || Location == series.Location ? series.Point : null),
        };

    /// <summary>
    /// Its times and rules as the library has them, on the clock of its start. That takes some 10 KB, so it is not kept.
    /// </summary>
    public CalendarEvent LoadSchedule() => Recurrence.Load(Times!.Lines);

    /// <summary>A title such as "Bank holiday" says that a drive may be off, and is only a holiday's name.</summary>
    public CalendarEntry AsHoliday() => this with { Title = Title with { Sense = TitleSense.Session } };

    private CalendarEntry Read(Component source, CalendarZones zones)
    {
        var times = new EventTimes(source, zones);
        var values = source.Lines.Where(line =>
            line.Name is "SUMMARY" or "LOCATION" or "DESCRIPTION" or "GEO" or "X-RECIPIENT-ID" or "X-SLOTS"
        );
        var parsed = Recurrence.Load(times.Lines.Concat(values.Select(line => line.Whole)));
        var isAllDay =
            times.Start?.IsDate == true
            || source.Text("X-MICROSOFT-CDO-ALLDAYEVENT") == "TRUE"
            || (times.Start?.Clock.TimeOfDay == TimeSpan.Zero && parsed.DtEnd?.Value.TimeOfDay == TimeSpan.Zero);
        var title = EventTitle.Read(parsed.Summary, isAllDay);
        return this with
        {
            Location = parsed.Location,
            Point = parsed.GeographicLocation is { } geo ? (geo.Latitude, geo.Longitude) : null,
            IsObservance = parsed.Description?.StartsWith("Observance", StringComparison.OrdinalIgnoreCase) == true,
            Times = times,
            Title = title,
            IsCancelled = IsCancelled || title.Sense == TitleSense.CalledOff,
            RecipientId = Stated(parsed, "X-RECIPIENT-ID", "recipient", "recipientid"),
            Slots = Stated(parsed, "X-SLOTS", "slots"),
        };
    }

    private bool HasMovedFrom(CalendarEntry series) => Location is { Length: > 0 } place && place != series.Location;

    // A message that cancels needs only the UID.
    private string? Unsupported(Component source, string? status) =>
        source.Find("DTSTART") is null && !IsChange && !(IsCancelled && Uid is not null) ? "The event has no DTSTART."
        : !IsCancelled && status is not (null or "CONFIRMED" or "TENTATIVE")
            ? $"The STATUS {RowProblem.Quote(status)} is none of CONFIRMED, TENTATIVE and CANCELLED."
        : source.Find("RECURRENCE-ID")?.Whole.Contains("THISANDFUTURE", StringComparison.OrdinalIgnoreCase) == true
            ? "RANGE=THISANDFUTURE is not read. End the series, and start a new one."
        : source.Lines.Exists(line => line.Name is "RRULE" or "EXRULE" && SeveralTimesADay().IsMatch(line.Whole))
            ? "The event repeats within a day. Give one event for each day."
        : null;

    private static string? Stated(CalendarEvent parsed, string property, params string[] labels)
    {
        if (parsed.Properties[property]?.Value?.ToString() is { Length: > 0 } value)
        {
            return value;
        }

        // Calendar programs save a description that was edited in a browser as HTML.
        var withBreaks = HtmlBreak().Replace(parsed.Description ?? "", "\n");
        var description = WebUtility.HtmlDecode(HtmlTag().Replace(withBreaks, ""));
        var pairs = description.Split('\n').Select(text => text.Split([':', '='], 2, StringSplitOptions.TrimEntries));
        return pairs.FirstOrDefault(pair => pair is [var label, not ""] && labels.Contains(Column.KeyOf(label)))?[1];
    }

    [GeneratedRegex("FREQ=(HOUR|MINUTE|SECOND)LY|BY(HOUR|MINUTE|SECOND)=[0-9]+,", RegexOptions.IgnoreCase)]
    private static partial Regex SeveralTimesADay();

    [GeneratedRegex("<(br|/?p|/?div|/?li)[^<>]*>", RegexOptions.IgnoreCase)]
    private static partial Regex HtmlBreak();

    [GeneratedRegex("<[^<>]*>")]
    private static partial Regex HtmlTag();
}
