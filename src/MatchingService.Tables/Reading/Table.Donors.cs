using MatchingService.Core.Graphs;
using MatchingService.Tables.Values;

namespace MatchingService.Tables.Reading;

internal sealed partial class Table
{
    private readonly Dictionary<int, Conventions> ofBirths = [];

    /// <summary>The year of a year or a date of birth; null where the cell has none. Nothing is reported.</summary>
    public int? BirthYear(int column, int thisYear) => BirthYearText.Parse(rows[column], options.DateOrder, thisYear);

    /// <summary>A date of birth. Null where the cell has none, or nothing tells its day from its month.</summary>
    public WrittenTime? BirthDate(int column, int thisYear)
    {
        var cell = rows[column];
        var order = options.DateOrder;
        var isInDoubt =
            DateText.DependsOnOrder(cell)
            && (order is null || DateText.Parse(cell, order.Value) is null)
            && DateText.Parse(cell, DateOrder.Dmy) is { } dayFirst
            && DateText.Parse(cell, DateOrder.Mdy) is { } monthFirst
            && dayFirst != monthFirst;
        if (isInDoubt)
        {
            if (!ofBirths.TryGetValue(column, out var shown))
            {
                ofBirths[column] = shown = conventions ?? ReadConventions(only: column);
            }

            var (anyDayFirst, anyMonthFirst) = shown.OrdersOf(column);
            if (anyDayFirst == anyMonthFirst)
            {
                WarnOnce(
                    column,
                    "Where a date could be day first or month first, only its year is read. dateOrder settles that."
                );
                return null;
            }

            order = anyDayFirst ? DateOrder.Dmy : DateOrder.Mdy;
        }

        return BirthYearText.ParseDate(cell, order, thisYear);
    }

    public GeoPoint[]? Places(int column)
    {
        if (IsMissing(column))
        {
            return null;
        }

        var places = PlacesText.Parse(rows[column]);
        if (places is null)
        {
            Reject<bool>(column, "is not a list of places. Write each latitude first, as in 18.52,73.86;18.60,73.71.");
        }

        return places;
    }
}
