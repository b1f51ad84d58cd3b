using System.Text.Json;

namespace MatchingService.Tables.Forms;

/// <summary>One row for each item of a record's nested lists. Each repeats the record's cells and its number.</summary>
internal sealed class NestedJsonRows(JsonRows records, OrderedDictionary<string, int> columns) : JsonCells(columns)
{
    protected override bool Fill()
    {
        if (records.NestedItems.Count == 0 && !records.Read())
        {
            return false;
        }

        CopyFrom(records);
        if (records.NestedItems.TryDequeue(out var item))
        {
            AddItem(item);
        }

        return true;
    }

    private void AddItem(NestedItem item)
    {
        var reader = new Utf8JsonReader(item.Json, JsonScanner.Options);
        reader.Read();
        if (item.Date is not null)
        {
            Set(ColumnOf($"{item.List}.date"), item.Date);
        }

        if (reader.TokenType == JsonTokenType.StartObject)
        {
            AddObject(ref reader, $"{item.List}.");
        }
        else if (item.Date is null)
        {
            Add(ref reader, $"{item.List}.date");
        }
        else if (reader.TokenType is JsonTokenType.True or JsonTokenType.False or JsonTokenType.String)
        {
            Add(ref reader, $"{item.List}.available");
        }
        else
        {
            // A number could be slots or a probability.
            Fault = $"The value of {RowProblem.Quote(item.Date)} has no name. Write it as {{\"slots\": 60}}.";
        }
    }
}
