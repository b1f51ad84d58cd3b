using MatchingService.Core;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Training;
using MatchingService.Tables;
using MatchingService.Tables.Reading;
using MatchingService.Tables.Values;

namespace MatchingService.Api.Commands.Train;

/// <summary>Reads the table that <c>matching train</c> learns from.</summary>
/// <param name="featureNames">Null for every column that is not the label, the date or an id.</param>
internal sealed class TrainFile(string labelName, string? dateName, string[]? featureNames)
{
    // The last two are how pandas writes and reads back its row numbers.
    private static readonly string[] IdKeys = ["id", "donorid", "recipientid", "notificationid", "", "unnamed0"];

    private static readonly string City = FeatureCatalogue.Names[FeatureCatalogue.City];

    public TrainingTable Read(string path, TableOptions options)
    {
        using var stream = File.Exists(path)
            ? File.OpenRead(path)
            : throw new BadInputException($"There is no file {path}.");
        var labelColumn = new Column(labelName);
        var dateColumn = new Column(dateName ?? "date");
        Column[] named =
        [
            .. (featureNames ?? FeatureCatalogue.Names).Select(name => new Column(
                name,
                Feature.Find(name)?.Attribute ?? name
            )),
        ];
        if (featureNames is not null && named.Any(column => column.Key == labelColumn.Key))
        {
            throw new BadInputException($"The label {RowProblem.Quote(labelName)} cannot also be a feature.");
        }

        using var table = Table.Open(stream, [labelColumn, dateColumn, .. named], options);
        var label = table.Header.Require(labelColumn);
        var date = dateName is null ? table.Header.Find(dateColumn) : table.Header.Require(dateColumn);
        var features = featureNames is null
            ? OtherColumns(table.Header, named, label, date)
            :
            [
                .. named.Select(column =>
                    (Name: Feature.Find(column.Name)?.Name ?? column.Name, Place: table.Header.Require(column))
                ),
            ];

        var values = new List<float>();
        var labels = new List<float>();
        var days = new List<DateOnly>();
        while (table.Read())
        {
            labels.Add(Required(table, label, table.Boolean(label), "The label is missing.") ? 1 : 0);
            if (date >= 0)
            {
                days.Add(Required(table, date, table.Date(date), "The date is missing."));
            }

            foreach (var (name, place) in features)
            {
                values.Add(name == City ? FeatureCatalogue.CityCode(table.Text(place)) : Number(table, place));
            }
        }

        return new(
            [.. features.Select(feature => feature.Name)],
            [.. values],
            [.. labels],
            date < 0 ? null : [.. days]
        );
    }

    private static List<(string Name, int Place)> OtherColumns(Header header, Column[] catalogue, int label, int date)
    {
        var features = header
            .Names.Index()
            .Where(column =>
                column.Index != label && column.Index != date && !IdKeys.Contains(Column.KeyOf(column.Item))
            )
            .Select(column =>
                (
                    Name: Array.Find(catalogue, known => header.Find(known) == column.Index)?.Name ?? column.Item,
                    Place: column.Index
                )
            )
            .ToList();
        return features.Count == 0
                ? throw new BadInputException("The file has no column to learn from beside the label.")
            : features.CountBy(feature => feature.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated
                ? throw new BadInputException(
                    $"Two columns are named {RowProblem.Quote(repeated)}. Rename or remove one."
                )
            : features;
    }

    private static float Number(Table table, int place)
    {
        try
        {
            return table.IsMissing(place) ? float.NaN
                : char.IsLetter(table.Raw(place)[0]) && Words.Boolean(table.Raw(place)) is { } yes ? (yes ? 1 : 0)
                : (float)table.Number(place, float.MinValue, float.MaxValue)!;
        }
        catch (BadInputException exception)
        {
            throw new BadInputException(
                $"{exception.Message} To leave the column out, list the others with --features.",
                exception
            );
        }
    }

    private static T Required<T>(Table table, int place, T? value, string message)
        where T : struct =>
        value ?? throw new BadInputException(new RowProblem(table.Row, table.Header.Names[place], message).ToString());
}
