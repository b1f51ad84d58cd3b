using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Releases.Interface;

/// <summary>Tests the checker, on changes to the first release that are known to be bad or harmless.</summary>
public class CompatibilityTests
{
    private const string Schemas = "components schemas ";
    private const string ListDonors = "paths /donors get ";

    private static readonly string Description = Release.First.Text("openapi.json.gz");
    private static readonly List<InterfacePart> Routes = RouteParts.Of(JsonNode.Parse(Description));

    [Theory]
    [InlineData("paths /donors", null, "GET /donors is gone")]
    [InlineData("paths /donors/{id} delete", null, "DELETE /donors/{id} is gone")]
    [InlineData("paths /health/live get security", """[{"bearer": []}]""", "key is new and required")]
    [InlineData("paths /match/today post responses 202", null, "POST /match/today 202 is gone")]
    [InlineData("paths /donors/import post requestBody content text/csv", null, "body text/csv $ is gone")]
    [InlineData(ListDonors + "description", "\"Roles: admin.\"", "GET /donors role pipeline is gone")]
    [InlineData(ListDonors + "parameters 0 name", "\"area\"", "GET /donors query region is gone")]
    [InlineData(ListDonors + "parameters 0 required", "true", "query region has become required")]
    [InlineData(ListDonors + "parameters 2 schema", """{"type": "string"}""", "from 'integer int32' to 'string'")]
    [InlineData(Schemas + "RegionBody properties k", null, "PUT /regions/{id} body application/json $.k is gone")]
    [InlineData(Schemas + "RegionBody required", """["k"]""", "$.k has become required")]
    [InlineData(Schemas + "DonorBody properties age nullable", null, "$.age no longer takes null")]
    [InlineData(Schemas + "FeedbackBody properties occurredAt", null, "$(array)[].occurredAt is gone")]
    [InlineData(Schemas + "Timing enum", """["fixed"]""", "$.timing=flexible is gone")]
    [InlineData(Schemas + "Donor properties latitude", null, "$.items[].latitude is gone")]
    [InlineData(Schemas + "Donor properties id nullable", "true", "$.items[].id may now be null")]
    [InlineData(Schemas + "ArmDay required", "[]", "$.arms[].daily[].date is no longer always present")]
    [InlineData(Schemas + "ArmDay properties date format", "\"date-time\"", "to 'string date-time'")]
    [InlineData(Schemas + "HttpValidationProblemDetails properties errors", null, "$.errors is gone")]
    public void A_bad_change_to_a_route_is_found(string path, string? value, string expected)
    {
        var changed = JsonNode.Parse(Description);
        Change(changed, path, value);

        Assert.Contains(Compatibility.Breaks(Routes, RouteParts.Of(changed)), found =>
            found.EndsWith(expected, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Additions_pass_unless_an_older_program_would_have_to_send_them()
    {
        var changed = JsonNode.Parse(Description);
        Change(
            changed,
            "paths /new",
            """{"get": {"parameters": [{"name": "a", "in": "query", "required": true, "schema": {}}]}}"""
        );
        Change(changed, ListDonors + "responses 400", null);
        Change(changed, Schemas + "Timing enum", """["fixed", "flexible", "weekly"]""");
        Change(changed, Schemas + "DonorBody required", "[]");
        Change(changed, Schemas + "Donor properties friend", """{"$ref": "#/components/schemas/Donor"}""");
        Change(
            changed,
            Schemas + "RegionBody properties rule",
            """{"required": ["days"], "properties": {"days": {}}}"""
        );
        Assert.Empty(Compatibility.Breaks(Routes, RouteParts.Of(changed)));

        Change(changed, Schemas + "RegionBody required", """["rule"]""");
        Assert.Equal(
            ["PUT /regions/{id} body application/json $.rule is new and required"],
            Compatibility.Breaks(Routes, RouteParts.Of(changed))
        );
    }

    [Theory]
    [InlineData("$ matching keys list", "$ matching keys show", "matching keys list is gone")]
    [InlineData("--no-sweep", "--quick", "matching train --no-sweep is gone")]
    [InlineData("-o, --output", "--output", "matching train -o is gone")]
    [InlineData("<all|api|worker>", "<all|api>", "matching serve --role=worker is gone")]
    [InlineData("--name <name>", "--name <name> (REQUIRED)", "matching keys create --name has become required")]
    [InlineData("--synthetic", "--synthetic <rows>", "matching train --synthetic changed from 'switch' to 'value'")]
    [InlineData("matching migrate [", "matching migrate <to> [", "matching migrate argument 1 is new and required")]
    [InlineData("matching migrate [", "matching migrate [<to>] [", null)]
    [InlineData("<viewer|pipeline|admin> (REQUIRED)", "<viewer|pipeline|admin|auditor>", null)]
    public void A_change_to_a_command_is_found_only_if_it_is_bad(string text, string replacement, string? expected) =>
        Assert.Equal(expected, BreakOf("help.txt", CommandParts.Of, text, replacement));

    [Theory]
    [InlineData("matching_donors", "matching_people", "matching_donors is gone")]
    [InlineData(
        "matching_donors gauge",
        "matching_donors counter",
        "matching_donors changed from 'gauge region' to 'counter region'"
    )]
    [InlineData(
        "matching_donors{region",
        "matching_donors{area",
        "matching_donors changed from 'gauge region' to 'gauge area'"
    )]
    public void A_bad_change_to_a_metric_is_found(string text, string replacement, string expected) =>
        Assert.Equal(expected, BreakOf("metrics.txt", MetricParts.Of, text, replacement));

    private static string BreakOf(
        string file,
        Func<string, IEnumerable<InterfacePart>> read,
        string text,
        string replacement
    )
    {
        var released = Release.First.Text(file);
        Assert.Contains(text, released);
        return Compatibility.Breaks(read(released), read(released.Replace(text, replacement))).SingleOrDefault();
    }

    /// <param name="path">Names and indexes, with spaces between them.</param>
    /// <param name="value">JSON. Null removes the member.</param>
    private static void Change(JsonNode description, string path, string? value)
    {
        var steps = path.Split(' ');
        var parent = steps[..^1]
            .Aggregate(description, (node, step) =>
                node is JsonArray && int.TryParse(step, out var index) ? node[index] : node[step]
            );
        if (value is null)
        {
            Assert.True(parent.AsObject().Remove(steps[^1]));
        }
        else
        {
            parent[steps[^1]] = JsonNode.Parse(value);
        }
    }
}
