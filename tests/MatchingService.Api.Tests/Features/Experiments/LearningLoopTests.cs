using System.Text.Json.Nodes;
using MatchingService.Api.Commands.Simulate;
using MatchingService.Engine.Imports;
using static MatchingService.Api.Tests.Features.Experiments.Trials;

namespace MatchingService.Api.Tests.Features.Experiments;

public class LearningLoopTests(ITestOutputHelper output)
{
    private const int K = 4;

    [Fact]
    public async Task A_model_trained_on_feedback_beats_the_starter_and_puts_max_above_rand()
    {
        await using var service = await TestService.Sandbox();
        var (api, random) = (service.Api, new Random(1));
        await api.Put("/regions/default", new { k = K, policy = new { name = "rand" } }).Ok();
        await Task.WhenAll(
            api.AddRecipient("next-door"),
            api.AddRecipient("midway", km: 5),
            api.AddRecipient("downtown", km: 12)
        );
        await api.ImportDonors(Enumerable.Range(0, 2_000), number => number % 31 / 10.0, cycle: K);

        // These donors would rather give downtown, far from home. The starter model believes that nearer is better.
        bool Acts(JsonNode notification) => random.NextDouble() < (notification.Number("distanceKm") > 8 ? 0.3 : 0.08);
        async Task<JsonNode> Experiment(string id, int from)
        {
            await api.Put($"/experiments/{id}", Design(from, from + K - 1, salt: id)).Ok();
            for (var day = from; day < from + K; day++)
            {
                await api.Act((await service.Play(day)).Notifications.Where(Acts));
            }

            await api.Mature(from + K - 1);
            var comparison = (await api.Get($"/experiments/{id}/report").Ok())["comparisons"][0];
            output.WriteLine(comparison.Text("verdict"));
            return comparison;
        }

        var underStarter = await Experiment("starter", from: 0);
        await api.SetDay(TestService.Start.AddDays(3 * K));
        var training = await api.Post("/models/train?wait=600", new { folds = 2 }).Ok();
        var model = await api.Get($"/models/{training.Text("modelId")}").Ok();
        await api.Post($"/models/{model.Text("id")}/activate").Ok();
        var underTrained = await Experiment("trained", from: 3 * K);

        var holdout = model["report"]["holdout"];
        Assert.Equal("starter", holdout.Text("activeModelId"));
        Assert.True(holdout["trained"].Number("auc") > holdout["active"].Number("auc") + 0.1, holdout.ToJsonString());
        Assert.True(holdout["trained"].Number("logLoss") < holdout["active"].Number("logLoss"), holdout.ToJsonString());
        Assert.Equal(("worse", "better"), (underStarter.Text("outcome"), underTrained.Text("outcome")));
        Assert.InRange((0.3 / ((0.3 + 0.08 + 0.08) / 3)) - 1, underTrained.Number("low"), underTrained.Number("high"));
        Assert.InRange(underTrained.Number("oneSidedP"), 0, 0.001);
    }
}
