using System.Globalization;
using System.Text;
using System.Text.Json;
using MatchingService.Core;

namespace MatchingService.Tables.Forms;

/// <summary>
/// Turns JSON values into cells. A nested property becomes a column such as "attributes.visits", and a list of plain
/// values one cell.
/// </summary>
/// <param name="columns">The place of each header. A property that is new to it is added.</param>
internal abstract class JsonCells(OrderedDictionary<string, int> columns) : RowSource
{
    public override CellKind KindPastTheEnd => CellKind.Absent;

    public override void Dispose() { }

    protected void AddObject(ref Utf8JsonReader reader, string prefix)
    {
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = prefix + JsonScanner.TextOf(ref reader).Trim();
            reader.Read();
            Add(ref reader, name);
        }
    }

    protected virtual void Add(ref Utf8JsonReader reader, string name)
    {
        if (reader.TokenType == JsonTokenType.StartObject)
        {
            AddObject(ref reader, name + ".");
            return;
        }

        var column = ColumnOf(name);
        var kind = KindAt(ref reader);
        var value = CellAt(ref reader);
        if (KindOf(column) != CellKind.Absent && !this[column].SequenceEqual(value))
        {
            Fault = $"The record gives {RowProblem.Quote(name)} twice.";
        }

        Set(column, value, kind);
    }

    protected static CellKind KindAt(ref Utf8JsonReader reader) =>
        reader.TokenType == JsonTokenType.Number ? CellKind.Number : CellKind.Text;

    protected static string CellAt(ref Utf8JsonReader reader) =>
        reader.TokenType == JsonTokenType.StartArray ? string.Join(';', Items(ref reader)) : Spell(ref reader);

    protected int ColumnOf(string name) =>
        columns.TryGetValue(name, out var column) ? column
        : columns.Count < TableLimits.Columns ? columns[name] = columns.Count
        : throw new BadInputException(
            $"The records have more than {TableLimits.Columns} different properties, which is the limit."
        );

    /// <summary>Every plain value inside the current one.</summary>
    protected static List<string> Items(ref Utf8JsonReader reader)
    {
        var items = new List<string>();
        var depth = reader.CurrentDepth;
        while (reader.TokenType == JsonTokenType.StartArray || reader.CurrentDepth > depth)
        {
            reader.Read();
            if (reader.TokenType == JsonTokenType.PropertyName && CoordinateNamed(ref reader) is { } coordinate)
            {
                // The properties of a place come in either order, so they keep their names.
                reader.Read();
                if (reader.TokenType is JsonTokenType.String or JsonTokenType.Number)
                {
                    items.Add($"{coordinate.Name}={Spell(ref reader)}");
                }
            }
            else if (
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

    protected static string Spell(ref Utf8JsonReader reader) =>
        reader.TokenType switch
        {
            JsonTokenType.String => JsonScanner.TextOf(ref reader),

            // Data frames write the whole number 17 as 17.0, which as an id must still be 17.
            JsonTokenType.Number when reader.ValueSpan.EndsWith(".0"u8) && reader.TryGetDecimal(out var whole) =>
                whole.ToString("0", CultureInfo.InvariantCulture),
            _ => Encoding.UTF8.GetString(reader.ValueSpan),
        };

    private static Column? CoordinateNamed(ref Utf8JsonReader reader)
    {
        var key = Column.KeyOf(JsonScanner.TextOf(ref reader));
        return Array.Find([Column.Latitude, Column.Longitude], column => column.HasKey(key));
    }
}
