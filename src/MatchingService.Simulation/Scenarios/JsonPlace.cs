using System.Text.Json;
using MatchingService.Core;

namespace MatchingService.Simulation.Scenarios;

/// <summary>A JSON value that knows where it stands, so that every complaint about it names the place.</summary>
internal readonly record struct JsonPlace(JsonElement Value, string File, string Path)
{
    public bool IsList => Value.ValueKind == JsonValueKind.Array;

    public BadInputException Error(string message) =>
        new($"{File}: {(Path.Length == 0 ? "the scenario" : Path)} {message}.");

    public JsonPlace Required(string name) => Optional(name) ?? throw Error($"needs \"{name}\"");

    public JsonPlace? Optional(string name) =>
        Value.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? Child(name, value) : null;

    /// <summary>Refuses any other field, since a misspelt one would otherwise pass for its default.</summary>
    public JsonPlace WithOnly(params string[] names)
    {
        foreach (var (name, place) in Fields())
        {
            if (!names.Contains(name))
            {
                throw place.Error($"is not a known field; expected {string.Join(", ", names)}");
            }
        }

        return this;
    }

    public IEnumerable<(string Name, JsonPlace Place)> Fields()
    {
        var seen = Value.ValueKind == JsonValueKind.Object ? new HashSet<string>() : throw Mismatch("an object");
        foreach (var field in Value.EnumerateObject())
        {
            var place = Child(field.Name, field.Value);
            yield return seen.Add(field.Name) ? (field.Name, place) : throw place.Error("appears twice");
        }
    }

    public List<JsonPlace> Items()
    {
        var list = IsList ? this : throw Mismatch("a list");
        return
        [
            .. Value
                .EnumerateArray()
                .Select((item, index) => list with { Value = item, Path = $"{list.Path}[{index}]" }),
        ];
    }

    public string Text() =>
        Value.ValueKind == JsonValueKind.String && Value.GetString() is { Length: > 0 } text
            ? text
            : throw Mismatch("text that is not empty");

    public int WholeNumber(int least, int most) =>
        AsNumber() is { } number && double.IsInteger(number) && number >= least && number <= most
            ? (int)number
            : throw Mismatch($"a whole number from {least} to {most}");

    public double Number(double most) =>
        AsNumber() is { } number && number >= 0 && number <= most
            ? number
            : throw Mismatch($"a number from 0 to {most:N0}");

    /// <summary>One number for the whole period, or a list with one for each day.</summary>
    public double[] NumberOrOneADay(int days, double most)
    {
        if (IsList && Value.GetArrayLength() != days)
        {
            throw Error($"has {Value.GetArrayLength()} values, but the scenario has {days} days");
        }

        return IsList ? [.. Items().Select(item => item.Number(most))] : [Number(most)];
    }

    public BadInputException Mismatch(string expected)
    {
        var found = Value.GetRawText().ReplaceLineEndings(" ");
        return Error($"must be {expected}, but is {(found.Length > 40 ? found[..40] + "…" : found)}");
    }

    private double? AsNumber() =>
        Value.ValueKind == JsonValueKind.Number && Value.TryGetDouble(out var number) ? number : null;

    private JsonPlace Child(string name, JsonElement value) =>
        this with
        {
            Value = value,
            Path = Path.Length == 0 ? name : $"{Path}.{name}",
        };
}
