using System.Globalization;
using MatchingService.Storage.Records;
using MatchingService.Tables;

namespace MatchingService.Engine.Imports;

/// <summary>Warns of coordinates that are valid and probably wrong.</summary>
internal sealed class SuspectLocations(Staging staging)
{
    private const int CellDegrees = 10;

    // Almost nobody lives beyond these latitudes, while India and the Americas lie at such longitudes.
    private const int FarNorth = 72;
    private const int FarSouth = -56;

    private readonly int column = staging.Table.Header.Find(Column.Latitude);
    private readonly Dictionary<(int North, int East), int> inFile = [];
    private bool hasPolarRows;
    private bool hasExplained;

    public void Check(double latitude, double longitude)
    {
        if (latitude == longitude)
        {
            Warn(
                latitude == 0
                    ? "0, 0 lies in the Atlantic, and usually stands for an unknown location."
                    : "The longitude equals the latitude, so one may be a copy of the other."
            );
            return;
        }

        var cell = CellOf(latitude, longitude);
        inFile[cell] = inFile.GetValueOrDefault(cell) + 1;
        hasPolarRows |= latitude is > FarNorth or < FarSouth;
    }

    public void ExplainBadLatitude(ReadOnlySpan<char> cell)
    {
        if (
            !hasExplained
            && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var degrees)
            && Math.Abs(degrees) <= 180
        )
        {
            hasExplained = true;
            Warn("This latitude could be a longitude. Are the two columns swapped?");
        }
    }

    /// <summary>
    /// A row looks swapped where its mirror image lies among the file's other rows or the stored ones, and the row
    /// itself does not.
    /// </summary>
    public async Task WarnOfSwapsAsync()
    {
        var stored = inFile.Count > 0 ? await StoredCellsAsync() : [];
        var suspect = inFile
            .Keys.Where(cell => Math.Abs(cell.North - cell.East) > 1)
            .Where(cell =>
                Near(inFile, (cell.East, cell.North)) >= 2 * Near(inFile, cell)
                || (Near(stored, cell) == 0 && Near(stored, (cell.East, cell.North)) > 0)
            )
            .Select(cell => $"({cell.North}, {cell.East})")
            .ToList();
        if (suspect.Count > 0 || hasPolarRows)
        {
            var inSuspectCell =
                suspect.Count > 0
                    ? $"(floor(latitude / {CellDegrees}), floor(longitude / {CellDegrees})) IN "
                        + $"({string.Join(", ", suspect)})"
                    : "false";
            await staging.WarnAsync(
                column,
                $"NOT rejected AND latitude <> longitude AND longitude BETWEEN {FarSouth} AND {FarNorth} "
                    + $"AND (latitude NOT BETWEEN {FarSouth} AND {FarNorth} OR {inSuspectCell})",
                "'The latitude and the longitude look swapped.'"
            );
        }
    }

    private static (int North, int East) CellOf(double latitude, double longitude) =>
        ((int)Math.Floor(latitude / CellDegrees), (int)Math.Floor(longitude / CellDegrees));

    private static int Near(Dictionary<(int North, int East), int> counts, (int North, int East) cell) =>
        counts
            .Where(other => Math.Abs(other.Key.North - cell.North) <= 1 && Math.Abs(other.Key.East - cell.East) <= 1)
            .Sum(other => other.Value);

    private async Task<Dictionary<(int North, int East), int>> StoredCellsAsync()
    {
        var recipients = await staging
            .Db.Recipients.Select(recipient => new
            {
                North = Math.Floor(recipient.Latitude),
                East = Math.Floor(recipient.Longitude),
            })
            .Distinct()
            .ToListAsync(staging.Cancellation);
        var donors = await staging
            .Db.DonorCells.Where(cell => cell.Donors > 0)
            .Select(cell => cell.Cell)
            .ToListAsync(staging.Cancellation);
        return donors
            .Select(DonorCell.CentreOf)
            .Select(centre => CellOf(centre.Latitude, centre.Longitude))
            .Concat(recipients.Select(place => CellOf(place.North, place.East)))
            .CountBy(cell => cell)
            .ToDictionary();
    }

    private void Warn(string message) =>
        staging.Findings.Warning(new(staging.Table.Row, staging.Table.Header.Names[column], message));
}
