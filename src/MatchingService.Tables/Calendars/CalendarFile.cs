using System.Text;
using MatchingService.Core;

namespace MatchingService.Tables.Calendars;

/// <summary>
/// Reads the events of an iCalendar file, each on its own, so that a bad one is reported with its line.
/// </summary>
internal static class CalendarFile
{
    public static List<CalendarEntry> ReadEvents(TextReader text)
    {
        var entries = new List<CalendarEntry>();
        var block = new StringBuilder();
        var number = 0;
        var eventLine = 0;
        var cancelsAll = false;
        var isComplete = false;
        while (text.ReadLine() is { } line)
        {
            number++;
            if (string.IsNullOrWhiteSpace(line))
            {
                continue;
            }

            isComplete = Says(line, "END:VCALENDAR");
            if (eventLine > 0 && (isComplete || Says(line, "BEGIN:VEVENT")))
            {
                throw new BadInputException($"The event at line {eventLine} has no END:VEVENT.");
            }

            if (Says(line, "BEGIN:VEVENT"))
            {
                eventLine = number;
                block.Clear();
            }
            else if (eventLine == 0)
            {
                cancelsAll = !isComplete && (cancelsAll || Says(line, "METHOD:CANCEL"));
            }
            else if (Says(line, "END:VEVENT"))
            {
                entries.Add(CalendarEntry.Parse(eventLine, WithoutPadding(block), cancelsAll));
                eventLine = 0;
            }
            else if (line[0] is ' ' or '\t')
            {
                // A folded line continues the one before it.
                block.Append(line.AsSpan(1));
            }
            else
            {
                block.Append("\r\n").Append(line);
            }
        }

        return isComplete
            ? entries
            : throw new BadInputException("The calendar does not end with END:VCALENDAR, so it may be cut short.");
    }

    private static bool Says(string line, string text) =>
        line.AsSpan().TrimEnd().Equals(text, StringComparison.OrdinalIgnoreCase);

    // A blank before a fold belongs to the text, so lines are trimmed only once they are unfolded.
    private static string WithoutPadding(StringBuilder block) =>
        string.Join("\r\n", block.ToString().Split("\r\n").Select(line => line.TrimEnd()));
}
