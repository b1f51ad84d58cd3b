using System.Globalization;
using System.Net;
using MatchingService.Api.Tests.Features.Experiments;
using MatchingService.Api.Tests.Harness;
using MatchingService.Scoring.Features;

namespace MatchingService.Api.Tests.Features.Models;

public class ExportTests
{
    [Fact]
    public async Task The_export_has_the_rows_that_arrived_with_their_features_as_they_were()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        const string Region = "=1+2;x";
        var escaped = Uri.EscapeDataString(Region);
        await api.Put($"/regions/{escaped}", new { policy = new { name = "max" } }).Ok();
        await api.AddRecipient("bank", region: Region);
        await api.AddDonors(4, region: Region);
        await api.AddDonor("later", firstDay: 1, region: Region);
        Task Describe(double balance, string channel) =>
            api.Put(
                    "/donors/d001",
                    new
                    {
                        latitude = Town.LatitudeAt(1.234),
                        longitude = Town.Longitude,
                        region = Region,
                        city = "Pune",
                        attributes = new { balance },
                        categories = new { channel },
                    }
                )
                .Ok();
        await Describe(-1.0 / 3e7, "SMS");

        var first = (await service.Play(0, $"region={escaped}")).Notifications;
        await api.Act(first[1]);
        await api.Ack([first[2]], "failed");
        await api.Post("/donors/d003/opt-out").Ok();
        await Describe(5, "letter");
        await service.Play(1, $"region={escaped}");
        await api.Mature(0);
        var rows = await api.TrainingRows();

        Assert.Equal(
            [
                "notificationId",
                "date",
                "region",
                "modelId",
                "weight",
                "propensity",
                .. FeatureCatalogue.Names,
                "donor.balance",
                "donor.channel",
                "label",
                "mature",
            ],
            rows[0].Keys
        );
        Assert.Equal(["0 true", "1 true", "0 false"], rows.Select(row => $"{row["label"]} {row["mature"]}"));
        var row = rows[1];
        Assert.Equal(
            (first[1].Text("id"), $"'{Region}", "starter", ""),
            (row["notificationId"], row["region"], row["modelId"], row["age"])
        );
        float Value(string name) => float.Parse(row[name], CultureInfo.InvariantCulture);
        Assert.Equal(
            [
                (float)(-1.0 / 3e7),
                (float)first[1].Number("distanceKm"),
                Category.CodeOf("sms"),
                Category.CodeOf("Pune"),
            ],
            [Value("donor.balance"), Value("distanceKm"), Value("donor.channel"), Value("city")]
        );
        Assert.Equal(first[1].Number("weight"), double.Parse(row["weight"], CultureInfo.InvariantCulture));
        Assert.Equal(first[1].Number("weight"), (await api.Score("starter", [row]))[0], tolerance: 1e-6);

        Assert.Single(await api.TrainingRows($"?from={Town.Date(1)}"));
        Assert.Equal(2, (await api.TrainingRows($"?to={Town.Date(0)}&region={escaped}")).Count);
        Assert.Empty(await api.TrainingRows("?region=default"));
        await api.Get("/models/training-rows?region=nowhere").Refused(HttpStatusCode.BadRequest, "nowhere");
    }

    [Fact]
    public async Task Rows_are_scored_by_name_and_a_name_or_a_value_that_makes_no_sense_is_refused()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        var id = await api.UploadStep("distanceKm", upTo: 3, below: 0.6f, above: 0.2f);
        Task<Answer> Score(string rows) =>
            api.Post($"/models/{id}/score", System.Text.Json.Nodes.JsonNode.Parse($$"""{"rows": {{rows}}}"""));

        var scores = await Score("""[{"age": 30, "distanceKm": 2.5}, {"distance_km": 9}]""").Ok();

        Assert.Equal([0.6, 0.2], scores.Items("weights").Select(weight => Math.Round((double)weight, 2)));
        Assert.Equal("The model does not use age.", (string)scores.Items("warnings").Single());
        Assert.Contains("No row gives distanceKm", (string)(await Score("[{}]").Ok())["warnings"][0]);
        Assert.Empty((await Score("[]").Ok()).Items("weights"));
        await Score("""[{"distance": 1}]""").Refused(HttpStatusCode.BadRequest, "rows[0].distance is not a feature");
        await Score("""[{}, {"distanceKm": "far"}]""")
            .Refused(HttpStatusCode.BadRequest, "rows[1].distanceKm must be a number");
        await Score("""[{"distanceKm": 1e39}]""").Refused(HttpStatusCode.BadRequest, "must be a number");
        await Score("""[{"distanceKm": 1, "distance_km": 2}]""").Refused(HttpStatusCode.BadRequest, "a second time");
        await Score("[null]").Refused(HttpStatusCode.BadRequest, "null items");
        await api.Post($"/models/{id}/evaluate").Refused(HttpStatusCode.UnprocessableEntity, "0 mature notifications");
        await api.Post("/models/nothing/evaluate").Refused(HttpStatusCode.NotFound, "nothing");

        await api.Delete($"/models/{id}").Ok();
        await api.Delete($"/models/{id}").Ok();
        await Score("[]").Refused(HttpStatusCode.NotFound, id);
        await api.Delete("/models/starter").Refused(HttpStatusCode.Conflict, "active model");
    }

    [Fact]
    public async Task Categories_are_kept_if_left_out_and_an_attribute_keeps_its_name_against_a_newer_feature()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        Task<Answer> Put(string fields) =>
            api.Put(
                "/recipients/r",
                System.Text.Json.Nodes.JsonNode.Parse($$"""{"latitude": 1, "longitude": 1, {{fields}}}""")
            );
        await api.Post(
                "/recipients/import",
                new StringContent("id,lat,lon,categories.parking,attributes.beds\nr,1,1,007,4")
            )
            .Ok();

        var kept = await Put(""" "attributes": {"noticeDays": 2} """).Ok();
        var model = await api.UploadStep("noticeDays", 0, 0.1f, 0.2f);

        Assert.Equal(
            """{"parking":"007"}{"noticeDays":2}""",
            kept["categories"].ToJsonString() + kept["attributes"].ToJsonString()
        );
        Assert.Equal("recipient.noticeDays", (string)(await api.Get($"/models/{model}").Ok())["features"][0]);
        await Put(""" "attributes": {"a": 1}, "categories": {"a": "b"} """)
            .Refused(HttpStatusCode.BadRequest, "also be among");
        await Put(""" "categories": {"a": null} """)
            .Refused(HttpStatusCode.BadRequest, "categories.a must not be null");
        Assert.Null((await Put(""" "categories": null """).Ok())["categories"]);
    }
}
