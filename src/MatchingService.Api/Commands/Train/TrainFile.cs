using MatchingService.Core;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Training;
using MatchingService.Tables;
using MatchingService.Tables.Reading;

namespace MatchingService.Api.Commands.Train;

/// <summary>Reads the table that <c>matching train</c> learns from.</summary>
/// <param name="labelName">Null for the <c>label</c> of the service's own export.</param>
/// <param name="featureNames">Null for every column that is not the label, the date or an id.</param>
internal sealed class TrainFile(string? labelName, string? dateName, string[]? featureNames)
{
    // The last two are how pandas writes and reads back its row numbers.
    private static readonly string[] IdKeys = ["id", "donorid", "recipientid", "notificationid", "", "unnamed0"];

    // What the export says about a row, beside its features. No run could give these to a model.
    private static readonly string[] ExportKeys = ["region", "modelid", "weight", "propensity", "label", "mature"];

    /// <summary>Columns that hold categories even if most of their cells are numbers.</summary>
    public IReadOnlyList<string> Categories { get; init; } = [];

    /// <summary>Whether <c>city</c> holds codes in a table that no longer looks like the export.</summary>
    public bool CityCodes { get; init; }

    /// <summary>Told what the user should know of how the table was read.</summary>
    public Action<string>? OnNote { get; init; }

    public TrainingTable Read(string path, TableOptions options)
    {
        using var stream = File.Exists(path)
            ? File.OpenRead(path)
            : throw new BadInputException($"There is no file {path}.");
        var labelColumn = new Column(labelName ?? "label");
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
            throw new BadInputException($"The label {RowProblem.Quote(labelColumn.Name)} cannot also be a feature.");
        }

        using var table = Table.Open(stream, [labelColumn, dateColumn, .. named], options);
        var keys = table.Header.Names.Select(name => Column.KeyOf(name)).ToList();
        var isExport =
            (keys.Contains("label") && keys.Contains("mature"))
            || (keys.Contains("modelid") && keys.Contains("propensity"));
        if (labelName is null && !isExport)
        {
            throw new BadInputException("Give --file and --label, or --synthetic.");
        }

        var label = table.Header.Require(labelColumn);
        var date = dateName is null ? table.Header.Find(dateColumn) : table.Header.Require(dateColumn);
        var barred = keys.Index()
            .Where(key => isExport && ExportKeys.Contains(key.Item))
            .Select(key => key.Index)
            .ToList();
        var places = featureNames is null
            ? OtherColumns(table.Header, named, [label, date, .. barred])
            : NamedColumns(table.Header, named, barred);
        var columns = places.ConvertAll(place => new TrainColumn(
            place.Name,
            place.Index,
            isCoded: isExport || CityCodes,
            Categories.Any(category => Feature.IsCalled(place.Name, category))
        ));
        return ReadRows(table, columns, label, date, mature: isExport ? keys.IndexOf("mature") : -1);
    }

    private static List<Place> NamedColumns(Header header, Column[] named, List<int> barred)
    {
        var places = named
            .Select(column => new Place(Feature.Find(column.Name)?.Name ?? column.Name, header.Require(column)))
            .ToList();
        return places.Find(place => barred.Contains(place.Index)) is { } unusable
            ? throw new BadInputException(
                $"The export's {RowProblem.Quote(header.Names[unusable.Index])} cannot be a feature, "
                    + "since no run could give it to the model."
            )
            : places;
    }

    private static List<Place> OtherColumns(Header header, Column[] catalogue, int[] taken)
    {
        var places = header
            .Names.Index()
            .Where(column => !taken.Contains(column.Index) && !IdKeys.Contains(Column.KeyOf(column.Item)))
            .Select(column => new Place(
                Array.Find(catalogue, known => header.Find(known) == column.Index)?.Name ?? column.Item,
                column.Index
            ))
            .ToList();
        if (places.Count == 0)
        {
            throw new BadInputException("The file has no column to learn from beside the label.");
        }

        return places.CountBy(place => place.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated
            ? throw new BadInputException($"Two columns are named {RowProblem.Quote(repeated)}. Rename or remove one.")
            : places;
    }

    private static T Required<T>(Table table, int place, T? value, string message)
        where T : struct =>
        value ?? throw new BadInputException(new RowProblem(table.Row, table.Header.Names[place], message).ToString());

    private TrainingTable ReadRows(Table table, List<TrainColumn> columns, int label, int date, int mature)
    {
        var values = new List<float>();
        var labels = new List<float>();
        var days = new List<DateOnly>();
        var immature = 0;
        while (table.Read())
        {
            if (
                mature >= 0
                && !Required(table, mature, table.Boolean(mature), "It must say whether the row is mature.")
            )
            {
                immature++;
                continue;
            }

            labels.Add(Required(table, label, table.Boolean(label), "The label is missing.") ? 1 : 0);
            if (date >= 0)
            {
                days.Add(Required(table, date, table.Date(date), "The date is missing."));
            }

            values.AddRange(columns.Select(column => column.Read(table)));
        }

        columns.ForEach(column => column.RequireOneKind());
        if (immature > 0)
        {
            OnNote?.Invoke($"Left out {immature:N0} rows that are not mature, since their actions may still arrive.");
        }

        foreach (var note in columns.Select(column => column.Note).OfType<string>())
        {
            OnNote?.Invoke(note);
        }

        return new([.. columns.Select(column => column.Name)], [.. values], [.. labels], date < 0 ? null : [.. days]);
    }

    /// <summary>A feature, and the column that holds it.</summary>
    private sealed record Place(string Name, int Index);
}
