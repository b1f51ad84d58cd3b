using System.Net;
using System.Text.Json.Nodes;
using MatchingService.Api.Commands.Simulate;
using MatchingService.Scoring;
using MatchingService.Scoring.Onnx;
using MatchingService.Scoring.Tests.Onnx.Exports;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using Microsoft.Extensions.DependencyInjection;
using static MatchingService.Scoring.Tests.Onnx.Exports.OnnxWriter;

namespace MatchingService.Api.Tests.Features.Models;

public class MisleadingModelTests
{
    private const string Upload = "/models?features=donor.loyalty,recipient.beds";

    // The weight is 0.1 + loyalty / 10 + beds / 100, and a missing value counts as 0.
    private static readonly byte[] Linear = Model(
        Input("X", Float, -1, 2),
        Node("Imputer", "X", "whole", ("imputed_value_floats", new[] { 0f }), ("replaced_value_float", float.NaN)),
        Node("LinearRegressor", "whole", "Y", ("coefficients", new[] { 0.1f, 0.01f }), ("intercepts", new[] { 0.1f })),
        Output("Y", Float, -1, 1)
    );

    [Fact]
    public async Task Upload_and_activation_try_the_stored_values_and_name_the_one_at_fault()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await PutRecipient(api, "bank", beds: 10);
        await PutDonor(api, "usual", loyalty: 1);

        await PutDonor(api, "odd", loyalty: 50, firstDay: 5);
        await api.Post(Upload, Linear)
            .Refused(HttpStatusCode.UnprocessableEntity, "donor 'odd' with recipient 'bank' (donor.loyalty)");
        await PutDonor(api, "odd", loyalty: 50, km: 500);
        await api.Post(Upload, Linear).Refused(HttpStatusCode.UnprocessableEntity, "donor 'odd' (donor.loyalty)");
        await api.Post("/donors/odd/opt-out").Ok();
        var id = (await api.Post(Upload, Linear).Ok()).Text("id");

        await PutRecipient(api, "remote", beds: 900, km: 200);
        await api.Post($"/models/{id}/activate")
            .Refused(HttpStatusCode.UnprocessableEntity, "recipient 'remote' (recipient.beds)");
        Assert.True((bool)(await api.Get("/models/starter").Ok())["active"]);
        await PutRecipient(api, "remote", beds: 9, km: 200);
        await api.Post($"/models/{id}/activate").Ok();
    }

    [Theory]
    [InlineData("priced", "fixed")]
    [InlineData("adaptmatch", "fixed")]
    [InlineData("rand", "flexible")]
    public async Task A_bad_donor_and_a_bad_recipient_cost_only_their_own_edges(string policy, string timing)
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put("/regions/default", new { timing, policy = new { name = policy } }).Ok();
        await PutRecipient(api, "bank", beds: 10);
        await PutDonor(api, "a", loyalty: 1);
        var id = await Activate(api);
        await PutDonor(api, "b-secret", loyalty: 50);
        await PutDonor(api, "c", loyalty: 3);
        await PutRecipient(api, "huge", beds: 900);

        var preview = await api.Post("/match/today?dryRun=true").Ok();
        var day = await api.MatchToday();

        Assert.Equal(["a", "c"], day.DonorIds);
        Assert.Equal([0.3, 0.5], day.Notifications.Select(one => Math.Round(one.Number("weight"), 5)).Order());
        Assert.All(day.Notifications, one => Assert.Equal("bank", one.Text("recipientId")));
        Assert.Equal(1, day.Run["skipped"].Count("unscored"));
        Assert.Equal(1, day.Run["skipped"].AsObject().Sum(reason => (int)reason.Value));
        var warning = Assert.Single(Warnings(day.Run), text => text.Contains("no probability"));
        Assert.Contains("4 edges of 3 donors, because of donor.loyalty, recipient.beds (at huge)", warning);
        Assert.Contains("4 edges of 3 donors", preview.ToJsonString());
        Assert.DoesNotContain("b-secret", day.Run.ToJsonString());

        var candidates = await api.Get("/donors/c/candidates").Ok();
        Assert.Equal("bank", Assert.Single(candidates.Items("items")).Text("recipientId"));
        Assert.Equal(
            """[{"recipientId":"huge","features":["recipient.beds"]}]""",
            candidates["unscored"].ToJsonString()
        );
        Assert.Equal(
            ["a", "b-secret", "c"],
            (await api.List($"/models/{id}/unscored?limit=1")).Select(one => one.Text("donorId"))
        );
        await PutRecipient(api, "huge", beds: 9);
        var left = Assert.Single(await api.List($"/models/{id}/unscored?region=default"));
        Assert.Equal(
            ("b-secret", 2, "donor.loyalty"),
            (left.Text("donorId"), left.Count("edges"), (string)left.Items("features").Single())
        );
        using var viewer = new ApiClient(service.Url, await service.NewKey(Role.Viewer));
        await viewer.Get($"/models/{id}/unscored").Refused(HttpStatusCode.Forbidden, "admin");
    }

    [Fact]
    public async Task A_day_on_which_nothing_can_be_scored_fails_and_can_be_run_after_a_rollback()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await PutRecipient(api, "bank", beds: 10);
        await PutDonor(api, "a", loyalty: 1);
        await api.AddDonors(11);
        var id = await Activate(api);
        await PutRecipient(api, "bank", beds: 900);

        var failed = await api.Post("/match/today");
        await api.Post($"/models/{id}/rollback").Ok();

        Assert.Contains("No edge could be scored", failed.Text);
        Assert.Contains("recipient.beds (at bank)", failed.Text);
        Assert.Equal(12, (await api.MatchToday()).Notifications.Count);
    }

    [Fact]
    public async Task A_model_that_gives_every_edge_one_weight_is_accepted_with_a_warning()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        const string Features = "/models?features=age,distanceKm";

        var constant = await api.Post(Features, Exporters.Regressor(Forest.Of(0.25f, 0.25f, 0.25f))).Ok();
        await api.AddRecipient("bank");
        await api.AddDonors(20);
        // No donor has an age, so all take the branch of the young.
        var constantHere = await api.Post(Features, Exporters.Regressor(Forest.Of(0.5f, 0.25f, 0.1f))).Ok();
        var starter = await api.Post("/models", StarterModel.Bytes).Ok();
        var activated = await api.Post($"/models/{constant.Text("id")}/activate").Ok();
        var run = (await api.MatchToday()).Run;

        Assert.All([constant, activated, run], answer =>
            Assert.Contains("the same weight, 0.25,", Assert.Single(Warnings(answer)))
        );
        Assert.Contains("the same weight, 0.5,", Assert.Single(Warnings(constantHere)));
        Assert.Empty(Warnings(starter));
    }

    [Fact]
    public async Task An_active_model_that_would_now_be_refused_runs_on_with_a_warning_and_cannot_be_activated_again()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        var file = OnnxFile.RecordFeatures(Exporters.All["regressor"], ["age", "distanceKm"]);
        await using (var scope = service.Services.CreateAsyncScope())
        {
            var db = scope.ServiceProvider.GetRequiredService<MatchingDb>();
            db.Add(
                new StoredModel
                {
                    Id = "old",
                    Source = ModelSource.Uploaded,
                    Features = ["distanceKm", "age"],
                    File = file,
                }
            );
            db.Add(new ModelActivation { ModelId = "old" });
            await db.SaveChangesAsync();
        }

        await api.AddRecipient("bank");
        await api.AddDonor("a");

        var day = await api.MatchToday();
        await api.Post("/models/old/rollback").Ok();

        Assert.Equal(["a"], day.DonorIds);
        Assert.Contains("'old' cannot be trusted", Assert.Single(Warnings(day.Run)));
        await api.Post("/models/old/activate").Refused(HttpStatusCode.UnprocessableEntity, "order: age, distanceKm");
        await api.Post("/models?features=distanceKm,age", file)
            .Refused(HttpStatusCode.UnprocessableEntity, "order: age, distanceKm");
    }

    private static List<string> Warnings(JsonNode answer) =>
        [.. answer.Items("warnings").Select(warning => (string)warning)];

    private static async Task<string> Activate(ApiClient api)
    {
        var id = (await api.Post(Upload, Linear).Ok()).Text("id");
        await api.Post($"/models/{id}/activate").Ok();
        return id;
    }

    private static async Task PutDonor(ApiClient api, string id, double loyalty, double km = 1, int firstDay = 0) =>
        await api.Put(
                $"/donors/{id}",
                new
                {
                    latitude = Town.LatitudeAt(km),
                    longitude = Town.Longitude,
                    firstDay = Town.Date(firstDay),
                    attributes = new { loyalty },
                }
            )
            .Ok();

    private static async Task PutRecipient(ApiClient api, string id, double beds, double km = 0) =>
        await api.Put(
                $"/recipients/{id}",
                new
                {
                    latitude = Town.LatitudeAt(km),
                    longitude = Town.Longitude,
                    attributes = new { beds },
                }
            )
            .Ok();
}
