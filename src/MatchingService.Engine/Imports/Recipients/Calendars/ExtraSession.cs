namespace MatchingService.Engine.Imports.Recipients.Calendars;

internal static class ExtraSession
{
    private static readonly TimeSpan Noon = TimeSpan.FromHours(12);
    private static readonly TimeSpan WorkingDay = TimeSpan.FromHours(6);

    /// <summary>
    /// Whether a permanent site stays open when such a session is called off. A long session is its day's opening, and
    /// so is a regular one that starts in the morning.
    /// </summary>
    public static bool Is(TimeSpan start, TimeSpan length, bool isRegular) =>
        length < WorkingDay && (start >= Noon || !isRegular);
}
