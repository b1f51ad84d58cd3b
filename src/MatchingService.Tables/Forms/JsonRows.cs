using System.Globalization;
using System.Text;
using System.Text.Json;
using MatchingService.Core;
using MatchingService.Tables.Values;

namespace MatchingService.Tables.Forms;

/// <summary>
/// JSON records as rows. A nested property becomes a column such as "attributes.visits", and a list of plain values one cell.
/// A GeoJSON feature gives its properties, and its point as latitude and longitude.
/// </summary>
internal sealed class JsonRows(TextFile file, JsonShape shape, OrderedDictionary<string, int> columns) : RowSource
{
    private readonly JsonScanner json = shape.Enter(new(file.OpenUtf8()));
    private bool finished;

    protected override CellKind KindPastTheEnd => CellKind.Absent;

    /// <summary>Reads the whole file once, since any record may bring a new column.</summary>
    public static Layout Find(TextFile file, Func<string, bool> isKnown, string? property)
    {
        var shape = JsonShape.Of(new(file.OpenUtf8()), isKnown, property);
        var columns = new OrderedDictionary<string, int>();
        using var rows = new JsonRows(file, shape, columns);
        while (rows.Read()) { }

        return new(() => new JsonRows(file, shape, columns), [.. columns.Keys], 0);
    }

    public override void Dispose() { }

    protected override bool Fill()
    {
        finished = finished || !json.NextValue();
        if (finished || json.Token == JsonTokenType.EndArray)
        {
            Finish();
            return false;
        }

        Row = shape.InArray ? Row + 1 : json.Line;
        var reader = new Utf8JsonReader(json.Value, JsonScanner.Options);
        if (json.Token != JsonTokenType.StartObject || !reader.Read())
        {
            Fault = json.Token == JsonTokenType.Null ? null : "The record is not a JSON object with named values.";
        }
        else if (json.Value.IndexOf("\"geometry\""u8) >= 0)
        {
            AddFeature(ref reader);
        }
        else
        {
            AddObject(ref reader, "");
        }

        return true;
    }

    private void Finish()
    {
        while (!finished && json.NextToken())
        {
            if (json.Depth == 0 && json.Token != JsonTokenType.EndObject)
            {
                throw new BadInputException(
                    $"More JSON follows the list of records, at line {json.Line}. Put all the records in one list."
                );
            }
        }

        finished = true;
    }

    private void AddFeature(ref Utf8JsonReader reader)
    {
        Utf8JsonReader id = default,
            geometry = default;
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
                case not ("type" or "bbox" or "properties"):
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
        var (longitude, latitude) = (ColumnOf("longitude"), ColumnOf("latitude"));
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

    private void AddObject(ref Utf8JsonReader reader, string prefix)
    {
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = prefix + JsonScanner.TextOf(ref reader).Trim();
            reader.Read();
            Add(ref reader, name);
        }
    }

    private void Add(ref Utf8JsonReader reader, string name)
    {
        if (reader.TokenType == JsonTokenType.StartObject)
        {
            AddObject(ref reader, name + ".");
            return;
        }

        var column = ColumnOf(name);
        var kind = reader.TokenType == JsonTokenType.Number ? CellKind.Number : CellKind.Text;
        var value =
            reader.TokenType == JsonTokenType.StartArray ? string.Join(';', Items(ref reader)) : Spell(ref reader);
        if (KindOf(column) != CellKind.Absent && !this[column].SequenceEqual(value))
        {
            Fault = $"The record gives {RowProblem.Quote(name)} twice.";
        }

        Set(column, value, kind);
    }

    private int ColumnOf(string name) =>
        columns.TryGetValue(name, out var column) ? column
        : columns.Count < TableLimits.Columns ? columns[name] = columns.Count
        : throw new BadInputException(
            $"The records have more than {TableLimits.Columns} different properties, which is the limit."
        );

    /// <summary>Every plain value inside the current one.</summary>
    private static List<string> Items(ref Utf8JsonReader reader)
    {
        var items = new List<string>();
        for (
            var depth = reader.CurrentDepth;
            reader.TokenType == JsonTokenType.StartArray || reader.CurrentDepth > depth;

        )
        {
            reader.Read();
            if (
                reader.TokenType
                is JsonTokenType.String
                    or JsonTokenType.Number
                    or JsonTokenType.True
                    or JsonTokenType.False
            )
            {
                items.Add(Spell(ref reader));
            }
        }

        return items;
    }

    private static string Spell(ref Utf8JsonReader reader) =>
        reader.TokenType switch
        {
            JsonTokenType.String => JsonScanner.TextOf(ref reader),

            // Data frames write the whole number 17 as 17.0, which as an id must still be 17.
            JsonTokenType.Number when reader.ValueSpan.EndsWith(".0"u8) && reader.TryGetDecimal(out var whole) =>
                whole.ToString("0", CultureInfo.InvariantCulture),
            _ => Encoding.UTF8.GetString(reader.ValueSpan),
        };
}
