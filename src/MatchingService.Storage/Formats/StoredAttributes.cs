using System.Runtime.InteropServices;
using System.Text.Json;

namespace MatchingService.Storage.Formats;

/// <summary>
/// The API's <c>attributes</c> and <c>categories</c> are one JSON object in storage, of numbers and of texts. So a name
/// has one value, which is the feature of that name.
/// </summary>
internal static class StoredAttributes
{
    public static Dictionary<string, double>? Numbers(this IReadOnlyDictionary<string, JsonElement>? stored) =>
        OfKind(stored, JsonValueKind.Number, value => value.GetDouble());

    public static Dictionary<string, string>? Categories(this IReadOnlyDictionary<string, JsonElement>? stored) =>
        OfKind(stored, JsonValueKind.String, value => value.GetString()!);

    /// <summary>About what <see cref="Numbers"/> and <see cref="Categories"/> take together.</summary>
    public static long BytesInMemory(this IReadOnlyDictionary<string, JsonElement>? stored) =>
        stored?.Sum(entry => 64L + (2 * (entry.Key.Length + JsonMarshal.GetRawUtf8Value(entry.Value).Length))) ?? 0;

    /// <summary>A number replaces a category of the same name.</summary>
    /// <returns>Null for none of either.</returns>
    public static Dictionary<string, JsonElement>? Of(
        IReadOnlyDictionary<string, double>? numbers,
        IReadOnlyDictionary<string, string>? categories
    )
    {
        var stored = categories?.ToDictionary(
            entry => entry.Key,
            entry => JsonSerializer.SerializeToElement(entry.Value)
        )
            ?? [];
        foreach (var (name, number) in numbers ?? new Dictionary<string, double>())
        {
            stored[name] = JsonSerializer.SerializeToElement(number);
        }

        return stored.Count > 0 ? stored : null;
    }

    private static Dictionary<string, T>? OfKind<T>(
        IReadOnlyDictionary<string, JsonElement>? stored,
        JsonValueKind kind,
        Func<JsonElement, T> read
    )
    {
        var values = stored
            ?.Where(entry => entry.Value.ValueKind == kind)
            .ToDictionary(entry => entry.Key, entry => read(entry.Value));
        return values is { Count: > 0 } ? values : null;
    }
}
