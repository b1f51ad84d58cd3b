using System.Net;
using System.Text.Json.Nodes;
using MatchingService.Api.Commands.Simulate;
using MatchingService.Engine.Imports;
using static MatchingService.Api.Tests.Features.Experiments.Trials;

namespace MatchingService.Api.Tests.Features.Experiments;

public class ExperimentRouteTests
{
    [Fact]
    public async Task An_experiment_can_be_retried_read_back_listed_and_stopped()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put("/regions/east", new { timeZone = "Pacific/Kiritimati" }).Ok();

        var created = await api.Put(
            "/experiments/a",
            Design(from: 1, arms: [("rand", 0.33), ("max", 0.33), ("priced", 0.33)])
        );
        var retried = await api.Put(
            "/experiments/a",
            Design(from: 1, arms: [("rand", 0.33), ("max", 0.33), ("priced", 0.33)])
        );
        var putBack = await api.Put("/experiments/a", await api.Get("/experiments/a").Ok());
        var other = await api.Put("/experiments/b", Design(from: 1, region: "east")).Ok();

        Assert.Equal(
            [HttpStatusCode.Created, HttpStatusCode.OK, HttpStatusCode.OK],
            [created.Status, retried.Status, putBack.Status]
        );
        Assert.Equal([created.Text, created.Text], [retried.Text, putBack.Text]);
        Assert.NotEqual(created.Json.Text("salt"), other.Text("salt"));
        Assert.Equal(0.8, created.Json["arms"][2]["policy"].Number("gamma"));
        Assert.Equal(
            ["scheduled", "running"],
            (await api.List("/experiments?limit=1")).Select(experiment => experiment.Text("status"))
        );
        Assert.Equal("b", Assert.Single(await api.List("/experiments?region=east")).Text("id"));

        var report = await api.Get("/experiments/a/report").Ok();
        Assert.Equal(["max", "priced"], report.Items("comparisons").Select(comparison => comparison.Text("arm")));
        Assert.All(["lift", "low", "high", "chiSquareP", "oneSidedP", "wilcoxonP"], name =>
            Assert.Null(report["comparisons"][0][name])
        );
        Assert.Null(report["sampleRatioP"]);
        Assert.StartsWith("Nothing to compare", report["comparisons"][0].Text("verdict"));

        var stopped = await api.Post("/experiments/b/stop");
        await api.SetDay(TestService.Start.AddDays(28));
        Assert.Equal("stopped", stopped.Json.Text("status"));
        Assert.Equal(stopped.Text, (await api.Post("/experiments/b/stop")).Text);
        Assert.Equal(stopped.Text, (await api.Put("/experiments/b", Design(from: 1, region: "east"))).Text);
        Assert.Equal("finished", (await api.Post("/experiments/a/stop").Ok()).Text("status"));
        await api.Put("/experiments/b", Design(from: 1, to: 40, region: "east"))
            .Refused(HttpStatusCode.Conflict, "was stopped");
    }

    [Fact]
    public async Task A_bad_design_is_refused_with_its_field_and_cause()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put("/regions/loose", new { timing = "flexible" }).Ok();
        (JsonObject Body, string Message)[] cases =
        [
            (Design(arms: [("rand", 0.5), ("max", 0.3)]), "arms must have shares that add up to 1, not 0.8"),
            (Design(arms: [("rand", 1), ("max", 0)]), "arms[1].share must be from"),
            (Design(arms: [("rand", 1)]), "arms must have 2 to 10"),
            (Design(arms: [("rand", 0.5), ("rand", 0.5)]), "arms[1].name must differ"),
            (Design(arms: [("rand", 0.5), ("opt", 0.5)]), "arms[1].policy.name cannot be opt"),
            (Design(region: "loose", arms: [("rand", 0.5), ("nadapopt", 0.5)]), "under flexible timing"),
            (Design().With(body => body["arms"][0]["name"] = ""), "arms[0].name must have 1"),
            (Design().With(body => body["arms"][0] = null), "arms must not hold null"),
            (Design().With(body => body["arms"][0]["policy"] = null), "policy"),
            (Design().With(body => body.Remove("arms")), "arms"),
            (Design(from: 5, to: 4), "from must not be after to"),
            (Design(from: -9, to: -1), "to must not be before the region's today"),
            (Design(region: "nowhere"), "there is no 'nowhere'"),
            (Design(salt: ""), "salt must have 1"),
        ];

        foreach (var (body, message) in cases)
        {
            await api.Put("/experiments/bad", body).Refused(HttpStatusCode.BadRequest, message);
        }

        await api.Get("/experiments/bad").Refused(HttpStatusCode.NotFound, "experiment");
        await api.Get("/experiments/bad/report").Refused(HttpStatusCode.NotFound, "experiment");
        await api.Post("/experiments/bad/stop").Refused(HttpStatusCode.NotFound, "experiment");
    }

    [Fact]
    public async Task A_region_has_one_experiment_at_a_time()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;

        var rivals = await Task.WhenAll(
            Enumerable.Range(0, 8).Select(index => api.Put($"/experiments/e{index}", Design()))
        );

        var winner = Assert.Single(rivals, answer => answer.Status == HttpStatusCode.Created).Json.Text("id");
        Assert.Equal(7, rivals.Count(answer => answer.Status == HttpStatusCode.Conflict));
        await api.Put("/experiments/next", Design(from: 27, to: 40))
            .Refused(HttpStatusCode.Conflict, $"'{winner}'", "one at a time");
        await api.Put("/experiments/next", Design(from: 28, to: 40)).Ok();
        await api.Put($"/experiments/{winner}", Design(to: 28)).Refused(HttpStatusCode.Conflict, "'next'");
        await api.Post($"/experiments/{winner}/stop").Ok();
        await api.Put("/experiments/next", Design(from: 0, to: 40)).Ok();
    }

    [Fact]
    public async Task Only_the_last_day_can_change_once_a_run_may_have_used_the_experiment()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.AddRecipient("bank");
        await api.AddDonors(5);
        await api.Put("/regions/other", new { }).Ok();
        await api.Put("/experiments/e", Design(salt: "a slip", arms: [("rand", 0.9), ("max", 0.1)])).Ok();
        await api.Put("/experiments/e", Design(salt: "s")).Ok();
        Assert.Equal("s", (await api.Get("/experiments/e").Ok()).Text("salt"));

        async Task AssertFixed()
        {
            JsonObject[] changes =
            [
                Design(salt: "t"),
                Design(from: 1),
                Design(region: "other"),
                Design(arms: [("rand", 0.4), ("max", 0.6)]),
                Design(arms: [("max", 0.5), ("rand", 0.5)]),
                Design().With(body => body["arms"][1]["policy"]["name"] = "priced"),
            ];
            foreach (var change in changes)
            {
                await api.Put("/experiments/e", change).Refused(HttpStatusCode.Conflict, "has begun");
            }

            await api.Put("/experiments/e", Design()).Ok();
        }

        await using (var gate = await CommitGate.Close(service))
        {
            await api.Post("/match/today?region=default&wait=0").Ok();
            await gate.Holds(runs: 1);
            await AssertFixed();
        }

        await service.Play(0, "region=default");
        await AssertFixed();
        await api.Put("/experiments/e", Design(to: 1)).Ok();
        Assert.Equal("e", (await service.Play(1, "region=default")).Run.Text("experimentId"));
        Assert.Null((await service.Play(2, "region=default")).Run["experimentId"]);
        await api.Put("/experiments/e", Design(to: 9)).Refused(HttpStatusCode.Conflict, "has finished");
    }
}
