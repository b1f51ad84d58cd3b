using MatchingService.Tables.Values;

namespace MatchingService.Tables.Reading;

// The last days of bars. Where a cell has several readings, the latest one holds.
internal sealed partial class Table
{
    /// <summary>Reads a cell of the current row and rejects nothing. Its doubt is the caller's to pass on.</summary>
    /// <param name="shift">How far a stray separator may have pushed the cell to the right.</param>
    public EndDate EndDate(int column, int shift = 0)
    {
        var cell = rows[column + shift];
        if (Words.IsMissingValue(cell))
        {
            return default;
        }

        if (ReadEnd(cell, column) is { } end)
        {
            return end;
        }

        if (Words.Boolean(cell) == false || EndDateText.IsNone(cell))
        {
            return default;
        }

        return EndDateText.IsEndless(cell) ? new(Values.EndDate.Never) : Values.EndDate.Unreadable;
    }

    private static WrittenTime? ParseEnd(ReadOnlySpan<char> cell, DateOrder order) =>
        DateText.Parse(cell, order) is not { } time ? null
        : time.Clock.Year < 2000 && DateText.OmitsCentury(cell, time) ? time with { Clock = time.Clock.AddYears(100) }
        : time;

    private static EndDate Checked(ReadOnlySpan<char> cell, WrittenTime time)
    {
        // A spreadsheet gives the years 30 to 99 the wrong century as they are typed. 1970-01-01 stands for no date.
        if (time.Clock.Year is >= 1930 and < 2000 && time.Clock.Date != DateTime.UnixEpoch)
        {
            return new(time, "is long past. If a spreadsheet changed its century, write the year in full.");
        }

        return time.Clock.Year >= 2050 && DateText.OmitsCentury(cell, time)
            ? new(time, $"has no century, so the bar holds until {time.Clock.Year}.")
            : new(time);
    }

    private EndDate? ReadEnd(ReadOnlySpan<char> cell, int column)
    {
        var dependsOnOrder = DateText.DependsOnOrder(cell);
        if (!dependsOnOrder || options.DateOrder is not null)
        {
            if (ParseEnd(cell, options.DateOrder ?? DateOrder.Ymd) is { } time)
            {
                return Checked(cell, time);
            }
        }

        var end = dependsOnOrder ? ReadEndInEitherOrder(cell, column) : null;
        if (options.DateOrder is null && end?.Time is { } read && ParseEnd(cell, DateOrder.Ymd)?.Clock > read.Clock)
        {
            WarnOnce(column, "Years of two digits were taken to come last. If they come first, set dateOrder=ymd.");
        }

        return end;
    }

    private EndDate? ReadEndInEitherOrder(ReadOnlySpan<char> cell, int column)
    {
        var dayFirst = ParseEnd(cell, DateOrder.Dmy);
        var monthFirst = ParseEnd(cell, DateOrder.Mdy);
        if (dayFirst is not { } one || monthFirst is not { } other || one == other)
        {
            return (dayFirst ?? monthFirst) is { } only ? Checked(cell, only) : null;
        }

        var orders = Conventions.OrdersOf(column);
        if (orders.DayFirst != orders.MonthFirst)
        {
            return Checked(cell, orders.DayFirst ? one : other);
        }

        var later = one.Clock > other.Clock ? one : other;
        return new(later, "could be day first or month first, so the later date holds. Set dateOrder to dmy or mdy.");
    }
}
