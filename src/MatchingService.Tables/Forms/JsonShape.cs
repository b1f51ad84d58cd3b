using System.Text.Json;
using MatchingService.Core;

namespace MatchingService.Tables.Forms;

internal enum JsonRecords
{
    /// <summary>Objects one after another, or a single one.</summary>
    Lines,

    /// <summary>An array of objects.</summary>
    Objects,

    /// <summary>An array of arrays, with a header row.</summary>
    Arrays,

    /// <summary>An object whose keys are the records' ids.</summary>
    Keyed,
}

/// <summary>How a JSON file holds its records, and where.</summary>
/// <param name="Property">
/// The top-level property that holds them, as in GeoJSON. Null where the file itself does.
/// </param>
internal sealed record JsonShape(JsonRecords Records, string? Property = null)
{
    /// <summary>The headers of an array of arrays, where they stand in a list beside it.</summary>
    public string[]? Headers { get; private init; }

    /// <param name="chosen">The property that the user named.</param>
    public static JsonShape Of(JsonOutline root, IReadOnlyList<Column> wanted, NestedLists nested, string? chosen)
    {
        if (root.IsArray)
        {
            return new(HoldsArrays(root) ? JsonRecords.Arrays : JsonRecords.Objects);
        }

        if (root.IsFollowed || IsRecordWithNestedList(root, wanted, nested))
        {
            return new(JsonRecords.Lines);
        }

        var holders = HoldersOfRecords(root, chosen);
        if (holders.Count > 0)
        {
            var holder = Choose(holders, chosen);
            return holder.IsObject ? new(JsonRecords.Keyed, holder.Name)
                : HoldsArrays(holder) ? new(JsonRecords.Arrays, holder.Name) { Headers = HeadersIn(root) }
                : new(JsonRecords.Objects, holder.Name);
        }

        if (IsKeyed(root) || HoldsPlainValues(root))
        {
            return new(JsonRecords.Keyed);
        }

        if (root.KnownMembers > 1 && root.Members.All(member => member.IsObject))
        {
            throw new BadInputException(
                "The JSON has an object for each column. Write one for each row, as pandas does with orient='records'."
            );
        }

        return new(JsonRecords.Lines);
    }

    /// <summary>Moves a new scanner to just before the first record.</summary>
    public JsonScanner Enter(JsonScanner json)
    {
        var start = Records == JsonRecords.Keyed ? JsonTokenType.StartObject : JsonTokenType.StartArray;
        while (Records != JsonRecords.Lines && json.NextToken())
        {
            if (json.Token == start && (Property is null || (json.Depth == 1 && json.Name == Property)))
            {
                break;
            }
        }

        return json;
    }

    /// <summary>
    /// The top-level properties that may hold the records. Lists of objects come first, and empty lists last.
    /// </summary>
    private static List<JsonOutline> HoldersOfRecords(JsonOutline root, string? chosen)
    {
        var isRecord = root.KnownMembers > 1 && !root.Members.Any(member => member.Name == "features");
        Predicate<JsonOutline>[] kinds =
        [
            member => member is { IsArray: true, Members: [{ IsObject: true }, ..] },
            member => !isRecord && HoldsArrays(member),
            member => !isRecord && IsKeyed(member) && member.KnownMembers == 0,
            member => !isRecord && member is { IsArray: true, Members: [] },
        ];
        var found = Array.ConvertAll(kinds, root.Members.FindAll);
        return Array.Find(found, holders => holders.Any(holder => holder.Name == chosen))
            ?? Array.Find(found, holders => holders.Count > 0)
            ?? [];
    }

    private static JsonOutline Choose(List<JsonOutline> holders, string? chosen)
    {
        var holder = chosen is null && holders.Count == 1 ? holders[0] : holders.Find(holder => holder.Name == chosen);
        var names = string.Join(", ", holders.Take(10).Select(other => RowProblem.Quote(other.Name)));
        return holder ?? throw new BadInputException($"The JSON holds the lists {names}. Choose one with 'sheet'.");
    }

    private static bool HoldsArrays(JsonOutline value) => value is { IsArray: true, Members: [{ IsArray: true }, ..] };

    private static bool IsKeyed(JsonOutline value) =>
        value.IsObject
        && value.Members.All(member => member.IsObject || member.Token == JsonTokenType.Null)
        && value.Members.Any(member => member.KnownMembers > 0);

    private static bool HoldsPlainValues(JsonOutline root) =>
        root is { ValuesAreKnown: true, KnownMembers: 0, Members.Count: > 0 }
        && !root.Members.Any(member => member.IsObject || member.IsArray);

    // One site with its drives, as against an export with an id of its own whose list holds whole places.
    private static bool IsRecordWithNestedList(JsonOutline root, IReadOnlyList<Column> wanted, NestedLists nested)
    {
        var lists = root.Members.FindAll(member => member is { IsArray: true, Members: [{ IsObject: true }, ..] });
        var itemKeys = lists.SelectMany(list => list.Members[0].Members).Select(member => Column.KeyOf(member.Name));
        var hasId = root.Members.Any(member =>
            wanted.Any(column => column.IsId && column.HasKey(Column.KeyOf(member.Name)))
        );
        var itemsAreRecords = itemKeys.Any(key => Column.Latitude.HasKey(key) || key is "geometry" or "recipientid");
        return hasId && lists.Any(list => nested.Contains(list.Name)) && !itemsAreRecords;
    }

    private static string[]? HeadersIn(JsonOutline root)
    {
        var list = root.Members.Find(member =>
            member.IsArray && Column.KeyOf(member.Name) is "columns" or "headers" or "header" or "fields"
        );
        return list?.Members.Select(header => header.Text ?? "").ToArray();
    }
}
