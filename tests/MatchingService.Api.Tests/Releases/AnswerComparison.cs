using System.Text.Json;
using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Releases;

/// <summary>
/// Compares today's answer with a release's. Today's may have more fields, and nothing else may differ.
/// </summary>
/// <param name="mayDiffer">
/// Whether the value at a path such as <c>$.items[].id</c> may differ. Its fields must stay.
/// </param>
internal sealed class AnswerComparison(Func<string, bool> mayDiffer)
{
    // Weights are single-precision, and their last digit depends on the processor.
    private const double Tolerance = 1e-5;

    public IEnumerable<string> Differences(JsonNode released, JsonNode today, string path = "$") =>
        (released, today) switch
        {
            (JsonObject before, JsonObject after) => before.SelectMany(field =>
                after.ContainsKey(field.Key)
                    ? Differences(field.Value, after[field.Key], $"{path}.{field.Key}")
                    : [$"{path}.{field.Key} is gone"]
            ),
            (JsonArray before, JsonArray after) when before.Count != after.Count && !mayDiffer(path) =>
            [
                $"{path} had {before.Count} items, and has {after.Count}",
            ],
            (JsonArray before, JsonArray after) => before
                .Zip(after)
                .SelectMany(pair => Differences(pair.First, pair.Second, $"{path}[]")),
            _ when AreEqual(released, today) || (mayDiffer(path) && AreOfOneKind(released, today)) => [],
            _ => [$"{path} was {released?.ToJsonString() ?? "null"}, and is {today?.ToJsonString() ?? "null"}"],
        };

    private static bool AreEqual(JsonNode released, JsonNode today) =>
        released?.GetValueKind() == JsonValueKind.Number && today?.GetValueKind() == JsonValueKind.Number
            ? Math.Abs((double)released - (double)today) <= Tolerance * Math.Min(1, Math.Abs((double)released)) + 1e-12
            : JsonNode.DeepEquals(released, today);

    private static bool AreOfOneKind(JsonNode released, JsonNode today) =>
        released is null || today is null || KindOf(released) == KindOf(today);

    private static JsonValueKind KindOf(JsonNode value) =>
        value.GetValueKind() == JsonValueKind.False ? JsonValueKind.True : value.GetValueKind();
}
