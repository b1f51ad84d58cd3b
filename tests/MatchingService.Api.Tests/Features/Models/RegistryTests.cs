using System.Net;
using MatchingService.Api.Commands.Simulate;
using MatchingService.Api.Host;
using MatchingService.Engine.Imports;
using MatchingService.Scoring;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Onnx;
using MatchingService.Scoring.Training;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Tests.Features.Models;

public class RegistryTests
{
    [Fact]
    public async Task A_new_service_scores_with_the_starter_and_says_what_it_is()
    {
        await using var service = await TestService.Sandbox();
        using var viewer = new ApiClient(service.Url, await service.NewKey(Role.Viewer));

        var starter = Assert.Single(await viewer.List("/models"));

        Assert.Equal(("starter", true), (starter.Text("id"), (bool)starter["active"]));
        Assert.Contains("has seen no real donor", starter.Text("description"));
        Assert.Equal(
            FeatureCatalogue.Names,
            (await viewer.List("/models/features?limit=5")).Select(feature => feature.Text("name"))
        );
        Assert.Equal(StarterModel.Bytes, await service.Api.Http.GetByteArrayAsync("/models/starter/file"));
        await viewer.Post("/models/starter/activate").Refused(HttpStatusCode.Forbidden, "admin");
        await viewer.Post("/models", StarterModel.Bytes).Refused(HttpStatusCode.Forbidden, "admin");
    }

    [Fact]
    public async Task Activation_and_rollback_hold_on_every_replica_and_each_run_records_its_model()
    {
        await using var worker = await TestService.Sandbox();
        await using var front = await TestService.On(
            worker.ConnectionString,
            new Launch { Sandbox = true, Role = ProcessRole.Api }
        );
        await front.Api.AddRecipient("bank");
        foreach (var day in new[] { 0, 1, 2 })
        {
            await front.Api.Put($"/donors/d{day}", Donor(day, new { loyalty = 1 })).Ok();
        }

        var uploaded = await front.Api.Post("/models?features=loyalty&name=Mine", Step()).Ok();
        var id = uploaded.Text("id");
        var before = await front.Play(0);
        await front.Api.Post($"/models/{id}/activate").Ok();
        var during = await front.Play(1);
        await front.Api.Post($"/models/{id}/rollback").Ok();
        var after = await front.Play(2);

        Assert.Equal(["donor.loyalty"], uploaded.Items("features").Select(name => (string)name));
        Assert.Equal(
            ["starter", id, "starter"],
            new[] { before, during, after }.Select(day => day.Run.Text("modelId"))
        );
        Assert.Equal(0.6, during.Notifications.Single().Number("weight"), tolerance: 0.001);
        Assert.InRange(after.Notifications.Single().Number("weight"), 0.02, 0.06);
    }

    [Fact]
    public async Task Uploads_activations_and_rollbacks_are_safe_to_retry()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        var uploads = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => api.Post("/models?features=age", Step())));
        var first = uploads[0].Json.Text("id");
        var second = (await api.Post("/models?features=distanceKm", Step()).Ok()).Text("id");
        foreach (var id in new[] { first, second, second })
        {
            await api.Post($"/models/{id}/activate").Ok();
        }

        await api.Post($"/models/{first}/rollback").Refused(HttpStatusCode.Conflict, second);
        Assert.Equal(first, (await api.Post($"/models/{second}/rollback").Ok()).Text("id"));
        Assert.Equal(first, (await api.Post($"/models/{second}/rollback").Ok()).Text("id"));

        Assert.Equal(
            [HttpStatusCode.OK, HttpStatusCode.OK, HttpStatusCode.Created],
            uploads.Select(upload => upload.Status).Order()
        );
        var models = await api.List("/models?limit=1");
        Assert.Equal(3, models.Count);
        Assert.Equal(first, models.Single(model => (bool)model["active"]).Text("id"));
        await api.Post($"/models/{first}/rollback").Ok();
        await api.Post("/models/starter/rollback").Refused(HttpStatusCode.Conflict, "No model was active before");
    }

    [Fact]
    public async Task A_file_that_names_its_features_needs_no_list_however_it_is_sent()
    {
        await using var service = await TestService.Sandbox();
        var file = OnnxFile.RecordFeatures(Step(), ["distance_km"]);
        using var form = new MultipartFormDataContent { { new ByteArrayContent(file), "file", "model.onnx" } };
        using var asCurlSends = new ByteArrayContent(file)
        {
            Headers = { ContentType = new("application/x-www-form-urlencoded") },
        };

        var stored = await service.Api.Post("/models", form).Ok();

        Assert.Equal(stored.Text("id"), (await service.Api.Post("/models", asCurlSends).Ok()).Text("id"));
        Assert.Equal("distanceKm", (string)stored.Items("features").Single());
        Assert.Empty(stored.Items("warnings"));
        var offered = (await service.Api.Get("/swagger/v1/swagger.json").Ok())["paths"]["/models"]["post"][
            "requestBody"
        ]["content"];
        Assert.Equal("binary", offered["application/octet-stream"]["schema"].Text("format"));
        Assert.Equal(file, await service.Api.Http.GetByteArrayAsync($"/models/{stored.Text("id")}/file"));
    }

    [Fact]
    public async Task A_bad_upload_is_refused_with_the_cause_and_the_active_model_stays()
    {
        await using var service = await TestService.Sandbox(("Matching:MaxModelBytes", "100000"));
        var api = service.Api;
        await api.Put("/donors/d", Donor(0, new { size = 1 })).Ok();
        await api.Put(
                "/recipients/r",
                new
                {
                    latitude = 1,
                    longitude = 1,
                    attributes = new { size = 2 },
                }
            )
            .Ok();

        await api.Post("/models?features=age", "a,b\n1,2"u8.ToArray())
            .Refused(HttpStatusCode.UnprocessableEntity, "not an ONNX model");
        await api.Post("/models?features=age,city", Step())
            .Refused(HttpStatusCode.UnprocessableEntity, "takes 1 features, but 2");
        await api.Post("/models?features=loyalty", Step())
            .Refused(HttpStatusCode.UnprocessableEntity, "'loyalty' is unknown");
        await api.Post("/models?features=donor.sise", Step())
            .Refused(HttpStatusCode.UnprocessableEntity, "'donor.sise' is unknown");
        await api.Post("/models?features=size", Step())
            .Refused(HttpStatusCode.UnprocessableEntity, "donor.size or recipient.size");
        await api.Post("/models", Step()).Refused(HttpStatusCode.BadRequest, "features is required");
        await api.Post("/models?features=age", new byte[100_001])
            .Refused(HttpStatusCode.RequestEntityTooLarge, "100000");
        await api.Post("/models/nothing/activate").Refused(HttpStatusCode.NotFound, "nothing");
        await api.Get("/models/nothing/file").Refused(HttpStatusCode.NotFound, "nothing");

        Assert.True((bool)Assert.Single(await api.List("/models"))["active"]);
    }

    private static object Donor(int firstDay, object attributes) =>
        new
        {
            latitude = Town.LatitudeAt(1),
            longitude = Town.Longitude,
            firstDay = Town.Date(firstDay),
            attributes,
        };

    /// <summary>A real export with one unnamed feature, which gives 0.2 for 0 and 0.6 for 1.</summary>
    private static byte[] Step()
    {
        float[] values = [.. Enumerable.Range(0, 400).Select(row => row % 2)];
        var table = new TrainingTable(["x"], values, [.. values.Select(value => 0.2f + (0.4f * value))]);
        return BoostedTrees.Fit(table, TreeSettings.Paper).ToOnnx()[
            ..^OnnxFile.RecordFeatures([], table.Features).Length
        ];
    }
}
