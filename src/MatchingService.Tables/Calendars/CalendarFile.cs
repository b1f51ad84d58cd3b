using System.Text;
using MatchingService.Core;

namespace MatchingService.Tables.Calendars;

/// <summary>Splits an iCalendar file into its components, so that a bad event is reported with its line.</summary>
internal static class CalendarFile
{
    private const int Depth = 8;

    /// <returns>Its calendars. There are several where files were joined.</returns>
    public static List<Component> Read(TextReader text)
    {
        var file = new Component("", 0);
        var open = new Stack<Component>([file]);
        foreach (var (number, line) in Unfold(text))
        {
            var name = line.Name is "BEGIN" or "END" ? line.Value.ToUpperInvariant() : null;
            var inner = open.Peek();
            var endsAnother = line.Name == "END" && name != inner.Name;
            var startsAnother = line.Name == "BEGIN" && name == "VEVENT" && inner.Name != "VCALENDAR";
            if (endsAnother || startsAnother || open.Count > Depth)
            {
                throw new BadInputException(
                    inner == file || open.All(outer => outer.Name != (startsAnother ? "VEVENT" : name))
                        ? $"Line {number}, {RowProblem.Quote(line.Whole)}, is out of place."
                        : $"The {inner.Name} at line {inner.Line} has no END:{inner.Name}."
                );
            }

            if (name is null)
            {
                inner.Lines.Add(line);
            }
            else if (line.Name == "END")
            {
                open.Pop();
            }
            else
            {
                open.Push(new(name, number));
                inner.Parts.Add(open.Peek());
            }
        }

        return open.Count == 1 ? file.Parts : throw CutShort();
    }

    private static BadInputException CutShort() =>
        new("The calendar does not end with END:VCALENDAR, so it may be cut short.");

    // A blank before a fold belongs to the text, so lines are trimmed only once they are unfolded.
    private static List<(int Number, ContentLine Line)> Unfold(TextReader text)
    {
        var lines = new List<(int Number, ContentLine Line)>();
        var (start, unfolded) = (0, new StringBuilder());
        void EndLine()
        {
            if (lines.Count == TableLimits.CalendarLines)
            {
                throw new BadInputException(
                    $"The calendar has more than {TableLimits.CalendarLines} lines, which is the limit."
                );
            }

            lines.Add((start, new(unfolded.ToString().Trim().Trim('\uFEFF'))));
            unfolded.Clear();
        }

        for (var number = 1; text.ReadLine() is { } line; number++)
        {
            if (string.IsNullOrWhiteSpace(line))
            {
                continue;
            }

            if (line[0] is ' ' or '\t' && start > 0)
            {
                unfolded.Append(line.AsSpan(1));
                continue;
            }

            if (start > 0)
            {
                EndLine();
            }

            start = number;
            unfolded.Append(line);
        }

        EndLine();
        return lines[^1].Line.Whole.Equals("END:VCALENDAR", StringComparison.OrdinalIgnoreCase)
            ? lines
            : throw CutShort();
    }
}
