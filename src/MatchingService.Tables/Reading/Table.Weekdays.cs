using MatchingService.Core;
using MatchingService.Tables.Values;

namespace MatchingService.Tables.Reading;

internal sealed partial class Table
{
    /// <summary>
    /// The days of the week that a cell names, Monday first. Null where it is missing or gives only hours.
    /// </summary>
    public Weekday[]? Weekdays(int column)
    {
        if (IsMissing(column))
        {
            return null;
        }

        var week = WeekdayText.Parse(rows[column]);
        if (week is null)
        {
            Reject(
                column,
                $"{RowProblem.Quote(rows[column])} cannot be read surely as days of the week. "
                    + "Write them as Mon-Fri or mon;wed;sat, or name the column in 'ignore'."
            );
        }
        else if (week.NamesSomeHolidays)
        {
            WarnOnce(column, "A rule for only some holidays is not read. Close those dates as availability.");
        }

        return week?.Days;
    }
}
