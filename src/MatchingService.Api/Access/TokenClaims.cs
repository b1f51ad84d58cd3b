using System.Text.Json;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Access;

/// <summary>Reads who a token's caller is, and which roles and regions its configured claims grant.</summary>
internal static class TokenClaims
{
    // A token that a program got for itself may name only its client.
    private static readonly string[] Subjects = ["sub", "client_id", "azp"];

    /// <returns>Null where the token names nobody.</returns>
    public static string? SubjectIn(JsonElement payload) =>
        Subjects
            .Select(name => Find(payload, name) is { ValueKind: not JsonValueKind.Null } value ? TextOf(value) : "")
            .FirstOrDefault(subject => subject.Length > 0);

    /// <summary>Only a token without the claim reaches the whole service. One that is empty or null reaches nothing.</summary>
    public static string[]? RegionsIn(JsonElement payload, JwtOptions options) =>
        Find(payload, options.RegionsClaim) switch
        {
            null => null,
            { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray().Select(TextOf).Distinct()],
            { ValueKind: JsonValueKind.String or JsonValueKind.Number } one => [TextOf(one)],
            _ => [],
        };

    public static List<Role> RolesIn(JsonElement payload, JwtOptions options)
    {
        var values = Find(payload, options.RoleClaim) switch
        {
            { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray().Select(TextOf)],
            { ValueKind: JsonValueKind.String } text => ValuesIn(text.GetString()!, options),
            { } other => [TextOf(other)],
            null => [],
        };
        return [.. Enum.GetValues<Role>().Where(role => values.Contains(options.ValueFor(role)))];
    }

    private static string TextOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText();

    // Some providers send a lone group as a string, and "site admin" must not grant admin. So a string is a list only
    // in OAuth's scope claims, or where each of its words is one of our roles.
    private static string[] ValuesIn(string text, JwtOptions options)
    {
        var words = text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var isList =
            options.RoleClaim is "scope" or "scp"
            || !words.Except(Enum.GetValues<Role>().Select(options.ValueFor)).Any();
        return isList ? [text, .. words] : [text];
    }

    // A name may itself hold dots, as a URL or a client's id does. So each step takes the longest name there is.
    private static JsonElement? Find(JsonElement parent, string path)
    {
        if (parent.ValueKind != JsonValueKind.Object)
        {
            return null;
        }

        for (var end = path.Length; end > 0; end = path.LastIndexOf('.', end - 1))
        {
            if (parent.TryGetProperty(path[..end], out var child))
            {
                return end == path.Length ? child : Find(child, path[(end + 1)..]);
            }
        }

        return null;
    }
}
