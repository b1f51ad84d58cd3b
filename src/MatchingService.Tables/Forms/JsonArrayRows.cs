using System.Text.Json;

namespace MatchingService.Tables.Forms;

/// <summary>A JSON array of arrays, each of which is a row of cells.</summary>
internal sealed class JsonArrayRows(TextFile file, JsonShape shape) : JsonCells([])
{
    private readonly JsonScanner json = shape.Enter(new(file.OpenUtf8()));
    private bool finished;

    public override CellKind KindPastTheEnd => CellKind.Text;

    public static Layout Find(TextFile file, JsonShape shape, Func<string, bool> isKnown)
    {
        RowSource Open() => new JsonArrayRows(file, shape);
        return shape.Headers is { } headers ? new(Open, headers, 0) : Layout.Find(Open, isKnown);
    }

    protected override bool Fill()
    {
        finished = finished || !json.NextValue();
        if (finished || json.Token == JsonTokenType.EndArray)
        {
            finished = true;
            json.RequireEnd();
            return false;
        }

        Row++;
        if (json.Token != JsonTokenType.StartArray)
        {
            Fault = json.Token == JsonTokenType.Null ? null : "The row is not a JSON array, as the first one is.";
            return true;
        }

        var reader = new Utf8JsonReader(json.Value, JsonScanner.Options);
        reader.Read();
        for (var column = 0; reader.Read() && reader.TokenType != JsonTokenType.EndArray; column++)
        {
            if (reader.TokenType == JsonTokenType.StartObject)
            {
                Fault = $"Cell {column + 1} is a JSON object. Give each of its values a column.";
                break;
            }

            var kind = KindAt(ref reader);
            Set(column, reader.TokenType == JsonTokenType.Null ? "" : CellAt(ref reader), kind);
        }

        return true;
    }
}
