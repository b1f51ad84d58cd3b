using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using MatchingService.Api.Commands;
using MatchingService.Api.Tests.Features.Experiments;
using MatchingService.Api.Tests.Harness;
using static MatchingService.Api.Tests.Features.Experiments.Trials;

namespace MatchingService.Api.Tests.Features.Models;

/// <summary>The steps of docs/models.md.</summary>
public sealed class RoundTripTests : IDisposable
{
    private const int K = 4,
        Donors = 2_000;

    private readonly string folder = Directory.CreateTempSubdirectory("round-trip").FullName;
    private readonly Random random = new(1);

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public async Task A_model_is_exported_trained_uploaded_evaluated_tried_and_activated()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await LoadAsync(api);
        await PlayCycleAsync(service, from: 0);
        await PlayCycleAsync(service, from: K);
        await api.Mature(K - 1);

        var id = (await api.Post("/models", await TrainOnExportAsync(api)).Ok()).Text("id");

        await api.Mature((2 * K) - 1);
        var evaluation = await api.Post($"/models/{id}/evaluate", new { from = Town.Date(K) }).Ok();
        var unseen = await api.TrainingRows($"?from={Town.Date(K)}");
        var weights = await api.Score(id, unseen);
        var loss = unseen.Zip(weights, (row, weight) => -Math.Log(row["label"] == "1" ? weight : 1 - weight)).Average();
        Assert.Equal((Donors, "starter"), (evaluation.Count("rows"), evaluation.Text("activeModelId")));
        Assert.Equal(loss, evaluation["trained"].Number("logLoss"), tolerance: 1e-6);
        Assert.True(loss < evaluation["trained"].Number("constantLogLoss") - 0.02, evaluation.ToJsonString());
        Assert.True(loss < evaluation["active"].Number("logLoss"));
        Assert.Contains("may have learnt", (string)(await api.Post($"/models/{id}/evaluate").Ok())["warnings"][0]);

        const int Start = 4 * K;
        var max = new { name = "max" };
        object[] arms =
        [
            new
            {
                name = "old",
                share = 0.5,
                policy = max,
            },
            new
            {
                name = "new",
                share = 0.5,
                policy = max,
                modelId = id,
            },
        ];
        await api.Put(
                "/experiments/trial",
                new
                {
                    from = Town.Date(Start),
                    to = Town.Date(Start + K - 1),
                    salt = "s",
                    arms,
                }
            )
            .Ok();
        await PlayCycleAsync(service, Start);
        await api.Mature(Start + K - 1);
        var report = await api.Get("/experiments/trial/report").Ok();
        Assert.Equal("better", report["comparisons"][0].Text("outcome"));
        Assert.Equal(["starter", id], report.Items("arms").Select(arm => (string)arm.Items("modelIds").Single()));

        // The exported features give back the very weights that the runs used.
        var tried = (await api.TrainingRows($"?from={Town.Date(Start)}")).FindAll(row => row["modelId"] == id);
        Assert.InRange(tried.Count, 900, 1_100);
        Assert.Equal(
            tried.Select(row => double.Parse(row["weight"], CultureInfo.InvariantCulture)),
            await api.Score(id, tried),
            (used, again) => Math.Abs(used - again) <= 1e-5
        );
        await api.Delete($"/models/{id}").Refused(HttpStatusCode.Conflict, "experiment 'trial'");

        await api.Post($"/models/{id}/activate").Ok();
        await api.Put("/regions/default", new { k = K, policy = max }).Ok();
        var day = await service.Play(7 * K);
        Assert.Equal(id, day.Run.Text("modelId"));
        Assert.InRange(day.Notifications.Count(Suits), 0.95 * Donors / K, Donors / K);
    }

    // Drivers want the site with parking, and the others the one next door. Only two categories show that.
    private static bool Suits(JsonNode notification) =>
        Drives(int.Parse(notification.Text("donorId"), CultureInfo.InvariantCulture))
        == (notification.Text("recipientId") == "mall");

    private static bool Drives(int donor) => donor % 3 > 0;

    private static async Task LoadAsync(ApiClient api)
    {
        await api.Put("/regions/default", new { k = K, policy = new { name = "rand" } }).Ok();
        var sites = $"""
            id,lat,lon,categories.parking
            clinic,{Town.LatitudeAt(0)},{Town.Longitude},street
            mall,{Town.LatitudeAt(9)},{Town.Longitude},garage
            """;
        await api.Post("/recipients/import", new StringContent(sites)).Ok();
        var donors = Enumerable
            .Range(0, Donors)
            .Select(donor =>
                $"{donor},{Town.LatitudeAt(donor % 31 / 10.0)},{Town.Longitude},{Town.Date(donor % K)},"
                + $"Town {donor % 5},{(Drives(donor) ? "car" : "bus")}"
            );
        await api.Post(
                "/donors/import",
                new StringContent(string.Join('\n', donors.Prepend("id,lat,lon,firstDay,city,categories.travel")))
            )
            .Ok();
    }

    private async Task PlayCycleAsync(TestService service, int from)
    {
        for (var day = from; day < from + K; day++)
        {
            var notifications = (await service.Play(day)).Notifications;
            await service.Api.Act(notifications.Where(one => random.NextDouble() < (Suits(one) ? 0.4 : 0.05)));
        }
    }

    private async Task<byte[]> TrainOnExportAsync(ApiClient api)
    {
        var table = Path.Combine(folder, "rows.csv");
        var model = Path.Combine(folder, "model.onnx");
        await File.WriteAllBytesAsync(table, await api.Http.GetByteArrayAsync("/models/training-rows"));
        using StringWriter output = new(),
            error = new();

        var exit = await CommandLine.RunAsync(
            ["train", "--file", table, "--folds", "2", "--output", model],
            output,
            error
        );

        Assert.True(exit == 0, error.ToString());
        Assert.Contains("Left out 2,000 rows that are not mature", error.ToString());
        return await File.ReadAllBytesAsync(model);
    }
}
