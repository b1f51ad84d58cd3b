using System.Text.Json;

namespace MatchingService.Tables.Forms;

/// <summary>
/// What the first value of a JSON file holds, down to three levels: enough to tell where the records are.
/// </summary>
internal sealed class JsonOutline
{
    private const int Levels = 3;

    /// <summary>Below the top level, the first few members show what the others are.</summary>
    private const int MembersKept = 50;

    private JsonOutline(string name, JsonTokenType token, bool isKnown)
    {
        Name = name;
        Token = token;
        IsKnown = isKnown;
    }

    /// <summary>The name of the property; empty for an item of an array.</summary>
    public string Name { get; }

    public JsonTokenType Token { get; }

    /// <summary>Whether the name is that of a wanted column.</summary>
    public bool IsKnown { get; }

    /// <summary>The value of a string in a list of the top-level object, which may be a header.</summary>
    public string? Text { get; private init; }

    /// <summary>The first properties of an object, or the first items of an array.</summary>
    public List<JsonOutline> Members { get; } = [];

    /// <summary>Whether another top-level value follows, as in JSON Lines.</summary>
    public bool IsFollowed { get; private set; }

    /// <summary>Whether a column named "value" is wanted, so that plain values under keys can be records.</summary>
    public bool ValuesAreKnown { get; private set; }

    public bool IsObject => Token == JsonTokenType.StartObject;

    public bool IsArray => Token == JsonTokenType.StartArray;

    public int KnownMembers => Members.Count(member => member.IsKnown);

    public static JsonOutline Read(JsonScanner json, Func<string, bool> isKnown)
    {
        json.NextToken();
        var root = new JsonOutline("", json.Token, false) { ValuesAreKnown = isKnown(JsonRows.ValueHeader) };
        if (root.IsArray)
        {
            // The first item settles the shape, so the rest is not read.
            json.NextToken();
            root.Members.Add(new("", json.Token, false));
            return root;
        }

        root.ReadMembers(json, isKnown);
        root.IsFollowed = json.NextToken();
        return root;
    }

    private void ReadMembers(JsonScanner json, Func<string, bool> isKnown)
    {
        var depth = json.Depth + 1;
        while (json.NextToken() && json.Depth >= depth)
        {
            var isValue =
                json.Token is not (JsonTokenType.PropertyName or JsonTokenType.EndObject or JsonTokenType.EndArray);
            var isText = IsArray && depth == 2 && json.Token == JsonTokenType.String;
            var room = depth == 1 || isText ? TableLimits.Columns : MembersKept;
            if (json.Depth > depth || !isValue || Members.Count >= room)
            {
                continue;
            }

            var name = IsObject ? json.Name : "";
            var member = new JsonOutline(name, json.Token, IsObject && isKnown(name))
            {
                Text = isText ? TextAt(json) : null,
            };
            Members.Add(member);
            if (
                (member.IsObject || member.IsArray)
                && depth < Levels
                && (member.IsArray || Members.Count <= MembersKept)
            )
            {
                member.ReadMembers(json, isKnown);
            }
        }
    }

    private static string TextAt(JsonScanner json)
    {
        var reader = new Utf8JsonReader(json.Value, JsonScanner.Options);
        reader.Read();
        return JsonScanner.TextOf(ref reader).Trim();
    }
}
