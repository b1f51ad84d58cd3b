namespace MatchingService.Core.Capacity;

/// <summary>
/// Keeps invitations from piling up on the date after closed ones. A donor gets the earliest date until that has a
/// little more than a usual day's invitations, and then the next. So notice stays as short as it can.
/// </summary>
internal static class DateSpread
{
    public const int WeekDays = 7;

    /// <summary>A date takes this many usual days' invitations, so that a backlog drains.</summary>
    private const double Slack = 1.25;

    /// <summary>How many runs' invitations one of the recipient's dates takes.</summary>
    /// <param name="openWeekdays">How many days of a usual week it is open.</param>
    public static double RunsForEachDate(int openWeekdays) => Slack * WeekDays / Math.Max(1, openWeekdays);

    /// <summary>See <see cref="SlotCalendar.Spare"/>.</summary>
    /// <param name="invited">The date's invitations so far.</param>
    /// <param name="perRun">The recipient's invitations in a usual run; above 0.</param>
    public static double Spare(int openWeekdays, double invited, double perRun) =>
        Math.Max(0, RunsForEachDate(openWeekdays) - (invited / perRun));
}
