using System.Net;
using System.Text.Json.Nodes;
using Hangfire;
using Hangfire.Storage;
using MatchingService.Api.Commands.Simulate;
using MatchingService.Api.Host;
using MatchingService.Api.Jobs;
using MatchingService.Api.Tests.Harness;
using MatchingService.Core;
using MatchingService.Engine.Imports;
using Microsoft.Extensions.DependencyInjection;

namespace MatchingService.Api.Tests.Features.Models;

public class TrainingTests
{
    [Fact]
    public async Task A_model_learns_from_features_as_they_were_and_stands_beside_the_active_one_without_replacing_it()
    {
        await using var service = await TestService.Sandbox();
        await History.PlayAsync(service);
        await service.Api.SetDay(TestService.Start.AddDays(History.Settled));
        await service.Execute("UPDATE donors SET age = 40, attributes = jsonb_build_object('youth', 0)");

        var model = await Train(service, new { name = "March", folds = 2 });
        var onAttribute = await Train(
            service,
            new
            {
                features = new[] { "distanceKm", "youth" },
                folds = 2,
                sweep = false,
            }
        );

        var holdout = model["report"]["holdout"];
        Assert.Equal(("March", "trained", false), (model.Text("name"), model.Text("source"), (bool)model["active"]));
        Assert.Equal(
            (800, 200, Town.Date(4)),
            (model["report"].Count("rows"), holdout.Count("rows"), holdout.Text("from"))
        );
        Assert.Equal("starter", holdout.Text("activeModelId"));
        Assert.True(holdout["trained"].Number("auc") > 0.65 && holdout["active"].Number("auc") < 0.4);
        Assert.True(holdout["trained"].Number("logLoss") < holdout["trained"].Number("constantLogLoss"));
        Assert.Equal("age", model["report"].Items("importance")[0].Text("feature"));
        Assert.Equal("donor.youth", onAttribute["report"].Items("importance")[0].Text("feature"));

        await service.Api.Post($"/models/{model.Text("id")}/activate").Ok();
        Assert.Equal(model.Text("id"), (await service.Play(14)).Run.Text("modelId"));
    }

    [Fact]
    public async Task Failed_cancelled_and_unsettled_notifications_are_left_out()
    {
        await using var service = await TestService.Sandbox();
        var days = await History.PlayAsync(service);
        var quiet = days[^1].FindAll(one => !History.Acts(one));
        await service
            .Api.Post("/notifications/ack", quiet.Take(3).Select(one => new { id = one.Text("id"), status = "failed" }))
            .Ok();
        await service.Api.Post($"/donors/{quiet[3].Text("donorId")}/opt-out").Ok();

        await service
            .Api.Post("/models/train")
            .Refused(HttpStatusCode.UnprocessableEntity, "Too little data", "996 notifications are still inside");
        await service.Api.SetDay(TestService.Start.AddDays(History.Settled - 1));
        var early = await Train(service, new { folds = 2, sweep = false });
        await service.Api.SetDay(TestService.Start.AddDays(History.Settled));
        var whole = await Train(service, new { folds = 2, sweep = false });
        var recent = await Train(
            service,
            new
            {
                folds = 2,
                sweep = false,
                from = Town.Date(1),
                to = Town.Date(3),
            }
        );
        var sampled = await Train(
            service,
            new
            {
                folds = 2,
                sweep = false,
                to = Town.Date(3),
                maxRows = 300,
            }
        );

        Assert.Equal([800, 996, 600, 300], new[] { early, whole, recent, sampled }.Select(RowsOf));
        Assert.Equal(75, sampled["report"]["holdout"].Count("rows"));
        Assert.Contains("37.5% of the notifications", sampled["report"]["warnings"].ToString());
    }

    [Fact]
    public async Task One_training_runs_at_a_time_and_waits_for_a_worker()
    {
        string database;
        await using (var service = await TestService.Sandbox())
        {
            await History.PlayAsync(service);
            await service.Api.SetDay(TestService.Start.AddDays(History.Settled));
            database = service.ConnectionString;
        }

        await using var front = await TestService.On(database, new Launch { Sandbox = true, Role = ProcessRole.Api });
        var answers = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => front.Api.Post("/models/train", new { folds = 2 }))
        );
        var location = Assert.Single(answers.Select(answer => answer.Response.Headers.Location.ToString()).Distinct());
        await front.Api.Post("/models/train", new { folds = 3 }).Refused(HttpStatusCode.Conflict, location);
        Assert.Equal("queued", (await front.Api.Get(location).Ok()).Text("stage"));

        await using var worker = await TestService.On(
            database,
            new Launch { Sandbox = true, Role = ProcessRole.Worker }
        );
        var done = await Finished(front);

        Assert.Equal(("completed", 1), (done.Text("status"), done.Number("progress")));
        Assert.Equal(2, (await front.Api.List("/models")).Count);
    }

    [Fact]
    public async Task A_training_that_cannot_finish_fails_with_the_cause_and_stores_nothing()
    {
        await using var service = await TestService.Sandbox();
        await History.PlayAsync(service);
        await service.Api.SetDay(TestService.Start.AddDays(History.Settled));
        await service.Execute("DELETE FROM donors WHERE age = 20 OR id::int > 100");

        var training = await service.Api.Post("/models/train?wait=120").Ok();

        Assert.Equal("failed", training.Text("status"));
        Assert.Contains("Too little data to train on: 50 rows", training.Text("error"));
        Assert.Single(await service.Api.List("/models"));
    }

    [Fact]
    public async Task A_bad_request_names_its_field()
    {
        await using var service = await TestService.Sandbox();

        await service
            .Api.Post(
                "/models/train",
                new
                {
                    folds = 1,
                    maxRows = 5,
                    region = "north",
                }
            )
            .Refused(HttpStatusCode.BadRequest, "folds", "maxRows", "north");
        await service
            .Api.Post("/models/train", """{"features": [null]}""")
            .Refused(HttpStatusCode.BadRequest, "features");
        await service
            .Api.Post("/models/train", """{"features": ["shoeSize"]}""")
            .Refused(HttpStatusCode.UnprocessableEntity, "shoeSize");
        await service.Api.Get("/trainings/nothing").Refused(HttpStatusCode.NotFound, "nothing");
        Assert.Empty(await service.Api.List("/trainings"));
    }

    [Fact]
    public async Task The_schedule_is_a_recurring_job_whose_refusal_can_be_read()
    {
        await using var service = await TestService.Sandbox(
            ("Matching:Scheduler", "true"),
            ("Matching:TrainingSchedule", "0 3 * * 1")
        );
        using var hangfire = service.Services.GetRequiredService<JobStorage>().GetConnection();
        Assert.Equal("0 3 * * 1", hangfire.GetRecurringJobs().Single(job => job.Id == TrainingSchedule.JobId).Cron);

        service.Services.GetRequiredService<IRecurringJobManager>().Trigger(TrainingSchedule.JobId);

        Assert.Contains("Too little data", (await Finished(service)).Text("error"));
    }

    [Fact]
    public async Task A_schedule_that_is_not_cron_stops_the_start()
    {
        var refusal = await Assert.ThrowsAsync<BadInputException>(() =>
            TestService.Sandbox(("Matching:Scheduler", "true"), ("Matching:TrainingSchedule", "weekly"))
        );

        Assert.Contains("Matching__TrainingSchedule", refusal.Message);
    }

    private static int RowsOf(JsonNode model) =>
        model["report"].Count("rows") + model["report"]["holdout"].Count("rows");

    private static async Task<JsonNode> Train(TestService service, object request)
    {
        var training = await service.Api.Post("/models/train?wait=120", request).Ok();
        Assert.True(training.Text("status") == "completed", training.ToString());
        return await service.Api.Get($"/models/{training.Text("modelId")}").Ok();
    }

    private static async Task<JsonNode> Finished(TestService service)
    {
        JsonNode training = null;
        await Wait.Until(async () =>
            (training = (await service.Api.List("/trainings")).SingleOrDefault())?.Text("status")
                is "completed"
                    or "failed"
        );
        return training;
    }
}
