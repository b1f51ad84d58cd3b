using Ical.Net;
using Ical.Net.CalendarComponents;
using Ical.Net.DataTypes;
using Ical.Net.Evaluation;

namespace MatchingService.Tables.Calendars;

/// <summary>The calls to the library, which reads an event's values and follows its rules of recurrence.</summary>
internal static class Recurrence
{
    // A rule that nothing fits, such as every 30 February, is given up. A daily rule for 29 February still passes.
    private static readonly EvaluationOptions Bounded = new() { MaxUnmatchedIncrementsLimit = 3_000 };

    public static CalendarEvent Load(IEnumerable<string> lines)
    {
        string[] text = ["BEGIN:VCALENDAR", "VERSION:2.0", "BEGIN:VEVENT", .. lines, "END:VEVENT", "END:VCALENDAR", ""];
        return Calendar.Load(string.Join("\r\n", text))!.Events.Single();
    }

    /// <summary>The occurrences that last until the date or later, in order. There may be no end to them.</summary>
    public static IEnumerable<Period> Of(CalendarEvent series, DateOnly from) =>
        series.GetOccurrences(new CalDateTime(from), Bounded).Select(occurrence => occurrence.Period);

    /// <summary>The library reports a bad event with exceptions of many types, whose texts are about its own code.</summary>
    public static string Describe(Exception fault) =>
        fault is EvaluationLimitExceededException
            ? "The event's RRULE fits no date."
            : "The event cannot be read. Check its RRULE, its GEO and its time zone, "
                + "and that DTSTART and DTEND are both dates or both times.";
}
