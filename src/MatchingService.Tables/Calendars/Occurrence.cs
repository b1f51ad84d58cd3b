namespace MatchingService.Tables.Calendars;

/// <summary>One time at which an event takes place, or would have.</summary>
/// <param name="Start">
/// In UTC where the event has a zone. Otherwise its kind is unspecified, and it is local anywhere.
/// </param>
/// <param name="LastMoment">The last second before its end, so an end at midnight adds no day.</param>
/// <param name="IsOff">Whether it was cancelled, left out of its series, or moved to another time.</param>
internal sealed record Occurrence(CalendarEntry Entry, DateTime Start, DateTime LastMoment, bool IsOff)
{
    /// <summary>Its start by the rule of its series, which names it wherever it moves. Null for a single event.</summary>
    public DateTime? Original { get; init; }

    /// <summary>The end of its series in UTC, where it depends on the recipient's zone which of the two comes first.</summary>
    public DateTime? UntilUtc { get; init; }

    /// <summary>Why the event has no times, if so.</summary>
    public string? Fault { get; init; }

    public bool IsClosure => Entry.Title.Sense == TitleSense.Closure;

    public static Occurrence Unreadable(CalendarEntry entry, string fault) =>
        new(entry, default, default, false) { Fault = fault };
}
