using System.Text.Json;
using MatchingService.Tables.Values;

namespace MatchingService.Tables.Forms;

/// <summary>
/// JSON records as rows. A GeoJSON feature gives its properties, and its point as latitude and longitude.
/// </summary>
internal sealed class JsonRows(
    TextFile file,
    JsonShape shape,
    NestedLists lists,
    OrderedDictionary<string, int> columns
) : JsonCells(columns)
{
    /// <summary>The header of the column that holds the keys of an object keyed by id.</summary>
    public const string KeyHeader = "(key)";

    /// <summary>The header of the column that holds such an object's plain values.</summary>
    public const string ValueHeader = "value";

    private readonly JsonScanner json = shape.Enter(new(file.OpenUtf8()));
    private bool finished;

    /// <summary>The items of the current record's nested lists, which are not among its cells.</summary>
    public Queue<NestedItem> NestedItems { get; } = [];

    public static Layout Find(
        TextFile file,
        IReadOnlyList<Column> wanted,
        Func<string, bool> isKnown,
        TableOptions options
    )
    {
        var lists = new NestedLists(wanted, options);
        var outline = JsonOutline.Read(new(file.OpenUtf8()), name => isKnown(name) || lists.Contains(name));
        var shape = JsonShape.Of(outline, wanted, lists, options.Sheet);
        if (shape.Records == JsonRecords.Arrays)
        {
            return JsonArrayRows.Find(file, shape, isKnown);
        }

        // The whole file is read once here, since any record may bring a new column.
        var columns = new OrderedDictionary<string, int>();
        using var rows = Open();
        while (rows.Read()) { }

        return new(Open, [.. columns.Keys], 0);

        RowSource Open()
        {
            var records = new JsonRows(file, shape, lists, columns);
            return lists.IsEmpty ? records : new NestedJsonRows(records, columns);
        }
    }

    protected override bool Fill()
    {
        finished = finished || !NextRecord();
        if (finished || json.Token is JsonTokenType.EndArray or JsonTokenType.EndObject)
        {
            finished = true;
            json.RequireEnd();
            return false;
        }

        Row = shape.Records == JsonRecords.Lines ? json.Line : Row + 1;
        if (json.Token == JsonTokenType.PropertyName)
        {
            Set(ColumnOf(KeyHeader), json.Name);
            json.NextValue();
        }

        var reader = new Utf8JsonReader(json.Value, JsonScanner.Options);
        reader.Read();
        if (json.Token == JsonTokenType.Null)
        {
            Clear();
        }
        else if (json.Token != JsonTokenType.StartObject && shape.Records == JsonRecords.Keyed)
        {
            Add(ref reader, ValueHeader);
        }
        else if (json.Token != JsonTokenType.StartObject)
        {
            Fault = "The record is not a JSON object with named values.";
        }
        else if (json.Value.IndexOf("\"geometry\""u8) >= 0)
        {
            AddFeature(ref reader);
        }
        else
        {
            AddObject(ref reader, "");
        }

        // An empty row would be passed over, and its items taken for the next record's.
        if (Width == 0 && NestedItems.Count > 0)
        {
            Fault = "The record has a list of dates and no id.";
        }

        return true;
    }

    // Skipping a whole value from its name would lose the name, so a keyed record takes two steps.
    private bool NextRecord() => shape.Records == JsonRecords.Keyed ? json.NextToken() : json.NextValue();

    protected override void Add(ref Utf8JsonReader reader, string name)
    {
        var isContainer = reader.TokenType is JsonTokenType.StartArray or JsonTokenType.StartObject;
        if (isContainer && lists.Contains(name) && NestedItem.AreIn(reader))
        {
            NestedItem.ReadAll(ref reader, json.Value, name, NestedItems);
        }
        else
        {
            base.Add(ref reader, name);
        }
    }

    private void AddFeature(ref Utf8JsonReader reader)
    {
        Utf8JsonReader id = default;
        Utf8JsonReader geometry = default;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = JsonScanner.TextOf(ref reader);
            reader.Read();
            switch (name)
            {
                case "properties" when reader.TokenType == JsonTokenType.StartObject:
                    AddObject(ref reader, "");
                    break;
                case "id":
                    id = reader;
                    break;
                case "geometry":
                    geometry = reader;
                    break;
                case "type" when reader.TokenType == JsonTokenType.String && reader.ValueTextEquals("Feature"u8):
                    break;
                case not ("bbox" or "properties"):
                    Add(ref reader, name);
                    break;
            }

            reader.Skip();
        }

        // GIS tools number the features themselves, so an id among the properties is the user's own.
        if (id.TokenType is JsonTokenType.String or JsonTokenType.Number && Words.IsMissingText(this[ColumnOf("id")]))
        {
            Set(ColumnOf("id"), Spell(ref id));
        }

        if (geometry.TokenType == JsonTokenType.StartObject)
        {
            AddPoint(ref geometry);
        }
    }

    private void AddPoint(ref Utf8JsonReader geometry)
    {
        var longitude = ColumnOf("longitude");
        var latitude = ColumnOf("latitude");
        var position = new List<string>();
        for (var depth = geometry.CurrentDepth; geometry.Read() && geometry.CurrentDepth > depth; )
        {
            if (
                geometry.TokenType == JsonTokenType.PropertyName
                && geometry.ValueSpan.SequenceEqual("coordinates"u8)
                && geometry.Read()
            )
            {
                position = Items(ref geometry);
            }
        }

        if (position is not ([_, _] or [_, _, _]))
        {
            Fault = "The geometry is not a point.";
            return;
        }

        Set(longitude, position[0], CellKind.Number);
        Set(latitude, position[1], CellKind.Number);
    }
}
