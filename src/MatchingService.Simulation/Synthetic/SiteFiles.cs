using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Simulation.Scenarios;
using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Simulation.Synthetic;

/// <summary>A scenario on the user's own donors and recipients, in any form that the table reader knows.</summary>
internal static class SiteFiles
{
    private const int RowsNamed = 5;

    private static readonly Column Id = new("id", "recipient id");
    private static readonly Column Kind = new("kind");
    private static readonly Column BloodType = new("bloodType", "blood group", "blood types", "blood groups");

    public static Scenario Read(string donorPath, string recipientPath, GeneratorOptions options, Action<string> warn)
    {
        var donors = ReadSites(donorPath, [BloodType], warn, (table, place) =>
            new DonorSite(place, table.BloodGroup(table.Header.Find(BloodType)))
        );
        var ids = new HashSet<string>();
        var recipients = ReadSites(recipientPath, [Id, Kind, BloodType], warn, (table, place) =>
        {
            var id = table.Text(table.Header.Find(Id)) ?? $"row {table.Row}";
            if (!ids.Add(id))
            {
                table.Reject(table.Header.Find(Id), $"{RowProblem.Quote(id)} is the id of an earlier row.");
            }

            return new RecipientSite(id, place, IsEvent(table), table.BloodGroups(table.Header.Find(BloodType)));
        });

        return PaperGenerator.Generate(
            $"{Path.GetFileName(donorPath)} and {Path.GetFileName(recipientPath)}",
            donors,
            recipients,
            options,
            "The places are from the files. Weights and availability are synthetic, from the paper's generator."
        );
    }

    private static bool? IsEvent(Table table)
    {
        var column = table.Header.Find(Kind);
        var kind = table.Text(column)?.ToUpperInvariant();
        if (kind is not (null or "STATIC" or "EVENT"))
        {
            table.Reject(column, $"{RowProblem.Quote(table.Raw(column))} is neither static nor event.");
        }

        return column < 0 ? null : kind == "EVENT";
    }

    private static List<T> ReadSites<T>(
        string path,
        Column[] columns,
        Action<string> warn,
        Func<Table, GeoPoint, T> read
    )
    {
        var sites = new List<T>();
        var placeless = new List<int>();
        try
        {
            using var stream = new MemoryStream(File.ReadAllBytes(path));
            using var table = Table.Open(
                stream,
                [Column.Latitude, Column.Longitude, .. columns],
                new() { OnWarning = problem => warn($"{path}: {problem}") }
            );
            var latitude = table.Header.Require(Column.Latitude);
            var longitude = table.Header.Require(Column.Longitude);
            while (table.Read())
            {
                if ((table.Latitude(latitude), table.Longitude(longitude)) is ({ } north, { } east))
                {
                    sites.Add(read(table, new GeoPoint(north, east)));
                }
                else
                {
                    placeless.Add(table.Row);
                }
            }
        }
        catch (Exception exception) when (exception is BadInputException or IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{path}: {exception.Message}", exception);
        }

        if (placeless.Count > 0)
        {
            var rows = string.Join(", ", placeless.Take(RowsNamed)) + (placeless.Count > RowsNamed ? " and more" : "");
            warn($"{path}: left out {placeless.Count} without coordinates: row {rows}.");
        }

        return sites.Count > 0 ? sites : throw new BadInputException($"{path}: no row has coordinates.");
    }
}
