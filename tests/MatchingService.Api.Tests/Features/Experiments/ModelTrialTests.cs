using System.Net;
using System.Text.Json.Nodes;
using MatchingService.Api.Tests.Harness;
using static MatchingService.Api.Tests.Features.Experiments.Trials;

namespace MatchingService.Api.Tests.Features.Experiments;

public class ModelTrialTests
{
    [Theory]
    [InlineData("max", 100)]
    [InlineData("priced", null)]
    [InlineData("nadapopt", null)]
    public async Task Each_donor_is_scored_by_the_model_of_their_arm(string policy, int? dailyLimit)
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        var (near, far) = await LoadAsync(api);
        await api.Put(
                "/regions/default",
                new
                {
                    k = 1,
                    dailyLimit,
                    modelId = near,
                }
            )
            .Ok();
        await api.Put("/experiments/trial", Trial(policy, control: null, test: far)).Ok();

        var day = await service.Play(0);
        await api.Act(day.Notifications.Where(one => one.Text("arm") == "control").Take(20));
        var one = day.Notifications.First(one => one.Text("arm") == "test");
        var candidates = await api.Get($"/donors/{one.Text("donorId")}/candidates").Ok();
        await api.Mature(0);
        var report = await api.Get("/experiments/trial/report").Ok();
        var calibration = (await api.Get("/metrics/calibration").Ok())
            .Items("models")
            .ToDictionary(model => model.Text("modelId"));

        Assert.Equal(
            [$"control {near} next-door 0.06", $"test {far} downtown 0.60"],
            day.Notifications.Select(one =>
                    $"{one["arm"]} {one["modelId"]} {one["recipientId"]} {one.Number("weight"):F2}"
                )
                .Distinct()
                .Order()
        );
        Assert.Null(day.Run["modelId"]);
        Assert.Equal([near, far], day.Run.Items("arms").Select(arm => arm.Text("modelId")));
        Assert.Equal(
            (far, one.Number("weight")),
            (candidates.Text("modelId"), candidates["items"][0].Number("weight"))
        );
        Assert.Equal(0.06, calibration[near].Number("predicted"), tolerance: 0.002);
        Assert.Equal(
            (20, 0),
            (calibration[near].Count("meaningfulActions"), calibration[far].Count("meaningfulActions"))
        );
        Assert.Equal(
            0.6,
            (await api.Get($"/metrics/calibration?modelId={far}").Ok()).Number("predicted"),
            tolerance: 0.002
        );

        // The test arm's model promises ten times as much. Its baselines are on that scale too, and only actions count.
        Assert.All(report.Items("arms"), arm =>
            Assert.Equal(1, arm["fairness"].Number("weightVsMax"), tolerance: 0.03)
        );
        Assert.All(report.Items("arms"), arm =>
            Assert.Equal(1.5, arm["fairness"].Number("weightVsRand"), tolerance: 0.3)
        );
        Assert.Equal(-1, report["comparisons"][0].Number("lift"));
        Assert.Equal([near, far], report.Items("modelIds").Select(id => (string)id));
        Assert.Contains("different models", (string)report.Items("warnings").Single());
        var fairness = await api.Get($"/metrics/fairness?from={Town.Date(0)}").Ok();
        Assert.Equal([near, far], fairness.Items("modelIds").Select(id => (string)id));
    }

    [Fact]
    public async Task A_regions_model_is_kept_until_it_is_cleared_and_a_preview_takes_any_model()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        var (near, far) = await LoadAsync(api);
        var max = new { name = "max" };
        await api.Put("/regions/default", new { modelId = far }).Ok();
        await api.Put("/regions/default", new { k = 1, policy = max }).Ok();
        async Task<string> Preview(string query)
        {
            var answer = await api.Post($"/match/today?dryRun=true{query}").Ok();
            var first = answer["notifications"]["items"][0];
            Assert.Equal(answer["runs"][0].Text("modelId"), first.Text("modelId"));
            return $"{first["date"]} {first["modelId"]} {first["recipientId"]}";
        }

        Assert.Equal($"{Town.Date(0)} {near} next-door", await Preview($"&modelId={near}"));
        Assert.Equal($"{Town.Date(0)} {far} downtown", await Preview(""));
        await api.Delete($"/models/{far}").Refused(HttpStatusCode.Conflict, "region 'default'");
        Assert.Equal(far, (await service.Play(0)).Run.Text("modelId"));
        Assert.Equal($"{Town.Date(1)} {near} next-door", await Preview($"&modelId={near}"));

        await api.Put("/regions/default", JsonNode.Parse("""{"k": 1, "modelId": null}""")).Ok();
        Assert.Equal("starter", (await service.Play(1)).Run.Text("modelId"));
        await api.Delete($"/models/{far}").Refused(HttpStatusCode.Conflict, "has scored");
        await api.Put("/regions/default", new { modelId = "nothing" })
            .Refused(HttpStatusCode.BadRequest, "no 'nothing'");
        await api.Post("/match/today?dryRun=true&modelId=nothing").Refused(HttpStatusCode.BadRequest, "no 'nothing'");
        await api.Post($"/match/today?modelId={near}").Refused(HttpStatusCode.BadRequest, "dryRun");
        await api.Put("/experiments/trial", Trial("max", null, "nothing"))
            .Refused(HttpStatusCode.BadRequest, "arms[1].modelId");
    }

    [Fact]
    public async Task An_arm_keeps_its_model_and_the_report_says_if_an_activation_reached_one()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        var (near, far) = await LoadAsync(api);
        await api.Put("/regions/default", new { k = 1 }).Ok();
        await api.Put("/experiments/trial", Trial("max", control: null, test: far)).Ok();
        await api.Act((await service.Play(0)).Notifications.Take(30));

        var olderProgram = Trial("max", null, far).With(design => design["arms"][1].AsObject().Remove("modelId"));
        Assert.Equal(far, (await api.Put("/experiments/trial", olderProgram).Ok())["arms"][1].Text("modelId"));
        await api.Put("/experiments/trial", Trial("max", null, near)).Refused(HttpStatusCode.Conflict, "has begun");
        await api.Put("/regions/default", new { k = 1, modelId = near })
            .Refused(HttpStatusCode.BadRequest, "experiment 'trial'");

        await api.Post($"/models/{near}/activate").Ok();
        await service.Play(1);
        await api.Mature(1);
        var report = await api.Get("/experiments/trial/report").Ok();

        Assert.Equal(["starter", near], report["arms"][0].Items("modelIds").Select(id => (string)id));
        Assert.Equal([far], report["arms"][1].Items("modelIds").Select(id => (string)id));
        Assert.Contains($"'control' changed to '{near}' on {Town.Date(1)}", (string)report["warnings"][0]);
        Assert.Contains("A model changed", report["comparisons"][0].Text("verdict"));
    }

    private static async Task<(string Near, string Far)> LoadAsync(ApiClient api)
    {
        await api.AddRecipient("next-door");
        await api.AddRecipient("downtown", km: 12);
        await api.ImportDonors(Enumerable.Range(0, 200), number => number % 20 / 10.0, cycle: 1);
        return (
            await api.UploadStep("distanceKm", 5, below: 0.06f, above: 0.02f),
            await api.UploadStep("distanceKm", 5, below: 0.2f, above: 0.6f)
        );
    }

    private static JsonObject Trial(string policy, string control, string test) =>
        Design(to: 1, salt: "models")
            .With(design =>
            {
                foreach (var (index, modelId) in new[] { control, test }.Index())
                {
                    var arm = design["arms"][index];
                    arm["name"] = index == 0 ? "control" : "test";
                    arm["modelId"] = modelId;
                    arm["policy"] = new JsonObject { ["name"] = policy, ["gamma"] = policy == "max" ? null : 0 };
                }
            });
}
