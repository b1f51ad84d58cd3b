namespace MatchingService.Core;

/// <summary>A day of the week. The numbers are ISO 8601's and are stored, so they never change.</summary>
internal enum Weekday : short
{
    Mon = 1,
    Tue,
    Wed,
    Thu,
    Fri,
    Sat,
    Sun,
}

internal static class Weekdays
{
    // Day number 0 is a Monday.
    public static Weekday Of(DateOnly date) => (Weekday)((date.DayNumber % 7) + 1);
}
