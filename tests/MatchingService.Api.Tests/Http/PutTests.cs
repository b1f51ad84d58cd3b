using System.Net;
using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Http;

/// <summary>A PUT keeps what it leaves out, and null clears it or restores its default.</summary>
public class PutTests(SharedSandbox shared) : IClassFixture<SharedSandbox>
{
    private const string Place = """ "latitude": 18.5, "longitude": 73.85 """;

    private const string Arms = """
        "arms": [{"name": "a", "share": 0.5, "policy": {"name": "rand"}},
            {"name": "b", "share": 0.5, "policy": {"name": "priced", "gamma": 0.3}, "modelId": "starter"}]
        """;

    private ApiClient Api => shared.Api;

    /// <summary>Each has the least that makes a record, and then another value than the default for every other field.</summary>
    public static TheoryData<string, string, string> Records =>
        new()
        {
            {
                "/donors/whole",
                Place,
                """
                    "bloodType": "O-", "firstDay": "2026-03-04", "lastDonatedOn": "2026-01-05", "pausedUntil": "2026-06-01",
                    "deferredUntil": "9999-12-31", "sex": "female", "birthYear": 1990, "k": 30, "radiusKm": 3,
                    "otherPlaces": [{"latitude": 1, "longitude": 2}], "visitWeekdays": ["sat"], "urgentAppeals": true,
                    "unreachable": true, "age": 35, "city": "Pune", "friendCount": 4, "hubViews30d": 5, "activeDays30d": 6,
                    "joinedOn": "2020-01-01", "attributes": {"visits": 2}, "categories": {"language": "mr"}
                    """
            },
            {
                "/recipients/whole",
                Place,
                """
                    "name": "Bank", "kind": "event", "bloodTypes": ["A+"], "product": "plasma", "priority": 2, "slots": 9,
                    "openWeekdays": ["mon"], "attributes": {"beds": 2}, "categories": {"owner": "state"}, "retired": true
                    """
            },
            {
                "/regions/whole",
                "",
                """
                    "timeZone": "Asia/Kolkata", "runAt": "05:00", "k": 7, "radiusKm": 9, "timing": "flexible", "periodDays": 14,
                    "donationIntervalDays": 90, "policy": {"name": "max"}, "noticeDays": 2, "visitDays": 3, "showRate": 0.5,
                    "dailyLimit": 10, "targetStockDays": 4, "minAge": 17, "maxAge": 60, "appealGapDays": 2,
                    "donationRules": [{"product": "whole", "intervalDays": 84}], "modelId": "starter"
                    """
            },
            {
                "/webhooks/whole",
                """ "url": "https://pipeline.example/hook", "events": ["model.activated"] """,
                """ "enabled": false """
            },
            {
                "/appeals/whole",
                """ "recipientId": "r", "actions": 0.001 """,
                """ "radiusKm": 20, "maxNotifications": 5 """
            },
            { "/models/learning", "", """ "enabled": true, "everyDays": 3 """ },
        };

    [Theory]
    [MemberData(nameof(Records))]
    public async Task Each_field_is_changed_and_cleared_alone(string path, string least, string others)
    {
        var defaults = await Api.Put(path, $"{{{least}}}").Ok();
        var fields = JsonNode.Parse($"{{{others}}}").AsObject();
        var whole = await Api.Put(path, fields).Ok();
        string[] names = [.. JsonNode.Parse($"{{{least}}}").AsObject().Concat(fields).Select(field => field.Key)];
        string Values(Func<string, JsonNode> source) =>
            string.Join(", ", names.Select(name => $"{name} {source(name)[name]?.ToJsonString()}"));

        foreach (var (name, value) in fields)
        {
            Assert.False(JsonNode.DeepEquals(defaults[name], whole[name]), $"{name} has its default.");
            var cleared = await Api.Put(path, $$"""{"{{name}}": null}""").Ok();
            Assert.Equal(Values(one => one == name ? defaults : whole), Values(_ => cleared));

            await Api.Put(path, $$"""{"{{name}}": {{value.ToJsonString()}}}""").Ok();
            var stored = await Api.Get(path).Ok();
            Assert.Equal(Values(_ => whole), Values(_ => stored));
        }
    }

    [Theory]
    [InlineData("donors")]
    [InlineData("recipients")]
    public async Task A_new_address_keeps_the_region_and_a_new_record_needs_one(string kind)
    {
        await Api.Put("/regions/pune", "{}").Ok();
        await Api.Put($"/{kind}/moves", """{"region": "pune"}""")
            .Refused(HttpStatusCode.BadRequest, "latitude is required");
        await Api.Put($"/{kind}/moves", $$"""{{{Place}}, "region": "pune"}""").Ok();

        var moved = await Api.Put($"/{kind}/moves", new { latitude = 18.6, longitude = 73.9 }).Ok();

        Assert.Equal(("pune", 18.6), (moved.Text("region"), moved.Number("latitude")));
        await Api.Put($"/{kind}/moves", """{"latitude": null}""")
            .Refused(HttpStatusCode.BadRequest, "latitude must be");
        await Api.Put($"/{kind}/moves", """{"citty": null}""")
            .Refused(HttpStatusCode.BadRequest, "citty is not a known");
    }

    [Fact]
    public async Task Changes_to_different_fields_at_once_all_hold()
    {
        await Api.AddDonor("busy");
        string[] fields = ["age", "friendCount", "hubViews30d", "activeDays30d", "k", "radiusKm"];

        await Task.WhenAll(fields.Select(field => Api.Put("/donors/busy", $$"""{"{{field}}": 21}""").Ok()));

        var donor = await Api.Get("/donors/busy").Ok();
        Assert.All(fields, field => Assert.Equal(21, donor.Number(field)));
    }

    [Fact]
    public async Task A_policy_keeps_its_settings_while_it_keeps_its_name()
    {
        async Task<string> Put(string policy) =>
            (await Api.Put("/regions/policy", $$"""{"policy": {{policy}}}""").Ok())["policy"].ToJsonString();
        await Put("""{"name": "priced", "gamma": 0.5, "fairness": "floor"}""");

        Assert.Equal("""{"name":"priced","gamma":0.6,"fairness":"floor"}""", await Put("""{"gamma": 0.6}"""));
        Assert.Equal(
            """{"name":"priced","gamma":0.8,"fairness":"floor"}""",
            await Put("""{"name": "priced", "gamma": null}""")
        );
        Assert.Equal("""{"name":"max"}""", await Put("""{"name": "max"}"""));
    }

    [Fact]
    public async Task An_experiment_keeps_its_region_and_what_is_left_out_of_an_arm()
    {
        await Api.Put("/regions/trial", "{}").Ok();
        var made = await Api.Put(
                "/experiments/e",
                $$"""{"region": "trial", "from": "2027-01-01", "to": "2027-01-09", {{Arms}}}"""
            )
            .Ok();

        var longer = await Api.Put("/experiments/e", new { to = "2027-02-01" }).Ok();
        var arm = (
            await Api.Put("/experiments/e", """{"arms": [{"name": "a", "share": 0.4}, {"name": "b", "share": 0.6}]}""")
                .Ok()
        )["arms"][1];

        made["to"] = "2027-02-01";
        Assert.Equal(made.ToJsonString(), longer.ToJsonString());
        Assert.Equal((0.6, 0.3, "starter"), (arm.Number("share"), arm["policy"].Number("gamma"), arm.Text("modelId")));
    }

    [Theory]
    [InlineData("2026-04-01", "", "0.7 false 5")]
    [InlineData("2026-04-02", """, "probability": null""", " false 5")]
    [InlineData("2026-04-03", """, "available": null""", "0.7  5")]
    [InlineData("2026-04-04", """, "slots": null, "available": true""", "0.7 true ")]
    public async Task A_date_keeps_what_its_entry_leaves_out(string date, string fields, string expected)
    {
        const string Path = "/recipients/r/availability";
        await Api.Put(Path, $$"""[{"date": "{{date}}", "probability": 0.7, "available": false, "slots": 5}]""").Ok();

        var day = Assert.Single((await Api.Put(Path, $$"""[{"date": "{{date}}"{{fields}}}]""").Ok()).Items());

        Assert.Equal(expected, $"{day["probability"]} {day["available"]} {day["slots"]}");
    }

    [Fact]
    public async Task A_stored_value_that_a_PUT_would_refuse_does_not_stop_a_pause()
    {
        await Api.AddDonor("odd");
        await shared.Service.Execute("UPDATE donors SET last_donated_on = '2030-01-01' WHERE id = 'odd'");

        var donor = await Api.Put("/donors/odd", new { pausedUntil = "2026-05-01" }).Ok();

        Assert.Equal(("2026-05-01", "2030-01-01"), (donor.Text("pausedUntil"), donor.Text("lastDonatedOn")));
    }
}
