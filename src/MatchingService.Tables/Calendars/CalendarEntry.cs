using System.Net;
using System.Text.RegularExpressions;
using Ical.Net;
using Ical.Net.CalendarComponents;

namespace MatchingService.Tables.Calendars;

/// <summary>One VEVENT: a single event, a series, or a change to one occurrence of a series.</summary>
/// <param name="Line">The line of its BEGIN:VEVENT.</param>
/// <param name="Event">Empty where it has a <see cref="Fault"/>.</param>
internal sealed partial record CalendarEntry(int Line, CalendarEvent Event)
{
    /// <summary>Null where the file gives none. The library would make one up.</summary>
    public string? Uid { get; private init; }

    public bool IsCancelled { get; private init; }

    public bool IsTentative => HasStatus(Event, "TENTATIVE");

    /// <summary>From X-RECIPIENT-ID, or from a line "Recipient: ID" in the description.</summary>
    public string? RecipientId { get; private init; }

    /// <summary>From X-SLOTS, or from a line "Slots: 60" in the description.</summary>
    public string? Slots { get; private init; }

    /// <summary>Why the event cannot be read, if so.</summary>
    public string? Fault { get; private init; }

    /// <param name="properties">The unfolded lines between BEGIN:VEVENT and END:VEVENT, each after a line end.</param>
    public static CalendarEntry Parse(int line, string properties, bool isCancelled)
    {
        var uid = UidLine().Match(properties) is { Success: true } match ? match.Groups[1].Value.Trim() : null;
        try
        {
            var text = $"BEGIN:VCALENDAR\r\nVERSION:2.0\r\nBEGIN:VEVENT{properties}\r\nEND:VEVENT\r\nEND:VCALENDAR\r\n";
            var parsed = Calendar.Load(text)!.Events.Single();
            return new(line, parsed)
            {
                Uid = uid,
                IsCancelled = isCancelled || HasStatus(parsed, "CANCELLED") || HasStatus(parsed, "CANCELED"),
                RecipientId = Stated(parsed, "X-RECIPIENT-ID", "recipient", "recipientid"),
                Slots = Stated(parsed, "X-SLOTS", "slots"),
                Fault = Unsupported(parsed, properties),
            };
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            return new(line, new()) { Uid = uid, Fault = Describe(fault) };
        }
    }

    /// <summary>The library reports a bad event with exceptions of many types.</summary>
    public static string Describe(Exception fault)
    {
        var cause = fault.GetBaseException().Message;
        return $"The event cannot be read: {cause[..Math.Min(cause.Length, 200)]}";
    }

    /// <summary>A changed occurrence keeps what it does not restate from its series.</summary>
    public CalendarEntry Within(CalendarEntry series) =>
        this with
        {
            IsCancelled = IsCancelled || series.IsCancelled,
            RecipientId = RecipientId ?? (HasMovedFrom(series) ? null : series.RecipientId),
            Slots = Slots ?? series.Slots,
        };

    private bool HasMovedFrom(CalendarEntry series) =>
        Event.Location is { Length: > 0 } place && place != series.Event.Location;

    private static bool HasStatus(CalendarEvent parsed, string status) =>
        status.Equals(parsed.Status?.Trim(), StringComparison.OrdinalIgnoreCase);

    private static string? Unsupported(CalendarEvent parsed, string properties) =>
        MalformedTime(properties) is { } line
            ? $"The event cannot be read: {RowProblem.Quote(line)} is not a time such as 20270301T090000Z."
        : parsed.DtStart is null && parsed.RecurrenceIdentifier is null ? "The event has no DTSTART."
        : parsed.DtStart?.Year is < 1900 or > 2199 ? "The event does not start between 1900 and 2199."
        : ThisAndFuture().IsMatch(properties) ? "RANGE=THISANDFUTURE is not read. End the series, and start a new one."
        : SeveralTimesADay().IsMatch(properties) ? "The event repeats within a day. Give one event for each day."
        : null;

    // The library drops such a line without a word, which would open a date that was meant to be left out.
    private static string? MalformedTime(string properties) =>
        TimeProperty()
            .Matches(properties)
            .FirstOrDefault(line => !Times().IsMatch(line.Groups["value"].ValueSpan))
            ?.Value.Trim();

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

    [GeneratedRegex(@"\nUID(?:;[^:\r]*)?:([^\r]+)", RegexOptions.IgnoreCase)]
    private static partial Regex UidLine();

    [GeneratedRegex(@"\nRECURRENCE-ID[^\r]*THISANDFUTURE", RegexOptions.IgnoreCase)]
    private static partial Regex ThisAndFuture();

    [GeneratedRegex(
        @"\n(R|EX)RULE[^\r]*(FREQ=(HOUR|MINUTE|SECOND)LY|BY(HOUR|MINUTE|SECOND)=[0-9]+,)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex SeveralTimesADay();

    [GeneratedRegex("<(br|/?p|/?div|/?li)[^<>]*>", RegexOptions.IgnoreCase)]
    private static partial Regex HtmlBreak();

    [GeneratedRegex("<[^<>]*>")]
    private static partial Regex HtmlTag();

    [GeneratedRegex(
        @"\n(DTSTART|DTEND|DURATION|EXDATE|RDATE|RECURRENCE-ID)(;[^\r]*)?:(?<value>[^\r]*)"
            + @"|\nRRULE[^\r]*?UNTIL=(?<value>[^;\r]*)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TimeProperty();

    [GeneratedRegex(@"^(([0-9]{8}(T[0-9]{6}Z?)?|\+?P[0-9WDTHMS]+)([,/]|\s*$))+$", RegexOptions.NonBacktracking)]
    private static partial Regex Times();
}
