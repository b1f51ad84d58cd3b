using System.Text.Json;
using MatchingService.Core;

namespace MatchingService.Tables.Forms;

/// <summary>Where the records are: in an array, in an array under a property (as in GeoJSON), or one after another.</summary>
internal sealed record JsonShape(bool InArray, string? Property = null)
{
    public static JsonShape Of(JsonScanner json, Func<string, bool> isKnown, string? wanted)
    {
        if (json.NextToken() && json.Token == JsonTokenType.StartArray)
        {
            return new(InArray: true);
        }

        var (lists, emptyLists, known) = (new List<string>(), new List<string>(), 0);
        for (var (previous, name) = (json.Token, ""); json.NextToken() && json.Depth > 0; previous = json.Token)
        {
            if (json is { Depth: 1, Token: JsonTokenType.PropertyName })
            {
                name = json.Name;
                known += isKnown(name) ? 1 : 0;
            }
            else if (previous == JsonTokenType.StartArray && lists.Count + emptyLists.Count < TableLimits.Columns)
            {
                (
                    json switch
                    {
                        { Depth: 2, Token: JsonTokenType.StartObject } => lists,
                        { Depth: 1 } => emptyLists,
                        _ => null,
                    }
                )?.Add(name);
            }
        }

        var isRecord = json.NextToken() || (known > 1 && lists.Count == 0);
        return (lists.Count > 0 ? lists : emptyLists) switch
        {
            var names when isRecord || names.Count == 0 => new(InArray: false),
            var names when wanted is not null && names.Contains(wanted) => new(InArray: true, wanted),
            [var only] when wanted is null => new(InArray: true, only),
            var names => throw new BadInputException(
                $"The JSON holds the lists {string.Join(", ", names.Take(10).Select(name => RowProblem.Quote(name)))}. Choose one with 'sheet'."
            ),
        };
    }

    /// <summary>Moves a new scanner to just before the first record.</summary>
    public JsonScanner Enter(JsonScanner json)
    {
        while (InArray && json.NextToken())
        {
            if (
                json.Token == JsonTokenType.StartArray
                && (Property is null || (json.Depth == 1 && json.Name == Property))
            )
            {
                break;
            }
        }

        return json;
    }
}
