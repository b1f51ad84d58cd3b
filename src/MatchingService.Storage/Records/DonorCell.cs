using MatchingService.Core.Graphs;

namespace MatchingService.Storage.Records;

/// <summary>
/// How many donors live in one square of 0.1°. Triggers keep it current, so no run has to count donors.
/// </summary>
internal sealed class DonorCell
{
    /// <summary>No point of a cell is further than this from its centre.</summary>
    public const double ReachKm = 7.9;

    private const int Columns = 4_000;

    public required string RegionId { get; init; }

    public int Cell { get; init; }

    public int Donors { get; init; }

    /// <summary>The same number as SQL's <c>donor_cell(latitude, longitude)</c>.</summary>
    public static int Of(GeoPoint point)
    {
        var (south, west) = point.CellCorner();
        return ((south + 900) * Columns) + west + 1800;
    }

    /// <summary>Its south-west corner, in tenths of a degree.</summary>
    public static (int South, int West) CornerOf(int cell) => ((cell / Columns) - 900, (cell % Columns) - 1800);

    public static GeoPoint CentreOf(int cell)
    {
        var (south, west) = CornerOf(cell);
        return new((south + 0.5) / 10, (west + 0.5) / 10);
    }
}
