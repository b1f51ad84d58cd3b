using MatchingService.Core.Graphs;
using MatchingService.Tables.Values;

namespace MatchingService.Tables.Reading;

internal sealed partial class Table
{
    /// <summary>The year of a year or a date of birth; null where the cell has none. Nothing is reported.</summary>
    public int? BirthYear(int column, int thisYear) => BirthYearText.Parse(rows[column], options.DateOrder, thisYear);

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
