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
    public static Weekday Of(DateOnly date) => Of(date.DayNumber);

    // Day number 0 is a Monday.
    public static Weekday Of(int dayNumber) => (Weekday)((dayNumber % 7) + 1);
}
