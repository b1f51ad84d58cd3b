using System.Text.Json;
using MatchingService.Tables.Values;

namespace MatchingService.Tables.Forms;

/// <summary>One item of a list inside a JSON record, such as one of a site's drives.</summary>
/// <param name="List">The name of the list.</param>
/// <param name="Date">The item's key, where the list is an object keyed by date.</param>
/// <param name="Json">The item's value.</param>
internal sealed record NestedItem(string List, string? Date, byte[] Json)
{
    /// <summary>Whether the value at the reader is a list of objects or of dates, or an object keyed by date.</summary>
    public static bool AreIn(Utf8JsonReader reader)
    {
        reader.Read();
        return reader.TokenType switch
        {
            JsonTokenType.StartObject or JsonTokenType.EndArray => true,
            JsonTokenType.String or JsonTokenType.PropertyName => DateList.IsDate(JsonScanner.TextOf(ref reader)),
            _ => false,
        };
    }

    /// <param name="record">The bytes that the reader reads.</param>
    public static void ReadAll(
        ref Utf8JsonReader reader,
        ReadOnlySpan<byte> record,
        string list,
        Queue<NestedItem> items
    )
    {
        var before = items.Count;
        while (reader.Read() && reader.TokenType is not (JsonTokenType.EndArray or JsonTokenType.EndObject))
        {
            string? date = null;
            if (reader.TokenType == JsonTokenType.PropertyName)
            {
                date = JsonScanner.TextOf(ref reader);
                reader.Read();
            }

            var start = (int)reader.TokenStartIndex;
            reader.Skip();
            items.Enqueue(new(list, date, record[start..(int)reader.BytesConsumed].ToArray()));
        }

        // An empty list gives an empty cell, which tells a site with no dates yet from one that has no such list.
        if (items.Count == before)
        {
            items.Enqueue(new(list, null, "null"u8.ToArray()));
        }
    }
}
