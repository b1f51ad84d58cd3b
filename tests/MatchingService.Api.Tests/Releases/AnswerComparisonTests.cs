using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Releases;

public class AnswerComparisonTests
{
    [Theory]
    [InlineData("""{"items": [{"k": 0.25, "new": 1}], "verdict": "worse", "also": 2}""", null)]
    [InlineData("""{"items": [{"k": 0.2500000001}], "verdict": null}""", null)]
    [InlineData("""{"items": [{"k": 0.2501}], "verdict": "better"}""", "$.items[].k was 0.25, and is 0.2501")]
    [InlineData("""{"items": [{"k": null}], "verdict": "better"}""", "$.items[].k was 0.25, and is null")]
    [InlineData("""{"items": [{}], "verdict": "better"}""", "$.items[].k is gone")]
    [InlineData("""{"items": [], "verdict": "better"}""", "$.items had 1 items, and has 0")]
    [InlineData("""{"items": [{"k": 0.25}]}""", "$.verdict is gone")]
    [InlineData("""{"items": [{"k": 0.25}], "verdict": 1}""", "$.verdict was \"better\", and is 1")]
    public void Only_new_fields_and_corrected_values_pass(string today, string? difference)
    {
        var released = JsonNode.Parse("""{"items": [{"k": 0.25}], "verdict": "better"}""");

        var found = new AnswerComparison(path => path == "$.verdict").Differences(released, JsonNode.Parse(today));

        Assert.Equal(difference, found.SingleOrDefault());
    }
}
