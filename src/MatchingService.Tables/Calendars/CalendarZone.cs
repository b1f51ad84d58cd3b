namespace MatchingService.Tables.Calendars;

/// <summary>A time zone as a calendar means it.</summary>
/// <param name="offsetAt">The zone's offset at a time on its own clock.</param>
internal sealed class CalendarZone(Func<DateTime, TimeSpan> offsetAt)
{
    public static CalendarZone Utc { get; } = new(_ => TimeSpan.Zero);

    public DateTime ToUtc(DateTime clock) => DateTime.SpecifyKind(clock - offsetAt(clock), DateTimeKind.Utc);

    public DateTime ToClock(DateTime utc)
    {
        var clock = DateTime.SpecifyKind(utc, DateTimeKind.Unspecified);
        return clock + offsetAt(clock + offsetAt(clock));
    }
}

/// <summary>A date or a time as an event writes it.</summary>
/// <param name="Zone">Null for a date, and for a time that is local anywhere.</param>
internal readonly record struct CalendarTime(DateTime Clock, bool IsDate, CalendarZone? Zone)
{
    /// <summary>In UTC where it has a zone, and otherwise as written.</summary>
    public DateTime Instant => Zone?.ToUtc(Clock) ?? Clock;

    public DateTime ClockIn(CalendarZone? zone) =>
        Zone is null || zone is null || zone == Zone ? Clock : zone.ToClock(Instant);
}
