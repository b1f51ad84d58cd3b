using System.Net;
using System.Text.Json.Nodes;
using MatchingService.Api.Commands.Simulate;
using MatchingService.Api.Host;
using MatchingService.Api.Tests.Features.Experiments;
using MatchingService.Api.Tests.Features.Monitoring;
using MatchingService.Core.Learning;
using Microsoft.EntityFrameworkCore;
using static MatchingService.Api.Tests.Engine.Models.LearningTown;

namespace MatchingService.Api.Tests.Engine.Models;

public class LearningTests
{
    private static readonly object IfBetter = new { activate = "if-better", folds = 2 };

    [Fact]
    public async Task It_trains_when_it_can_switches_on_a_clear_win_and_goes_back_from_a_model_that_then_does_worse()
    {
        await using var town = await Open();
        await using var replica = await TestService.On(town.Service.ConnectionString, new Launch { Sandbox = true });
        await town.Api.Put("/models/learning", new { everyDays = 30 }).Ok();
        await town.Play([0, 1], YoungAct);
        Assert.Contains("inside the attribution window", (await town.Learning()).Text("waitingFor"));

        static bool OldAct(JsonNode one) => ActsAt(one, young: 0.02, old: 0.5);
        await town.Play(9, OldAct);
        var training = Assert.Single(await town.Api.List("/trainings"));
        var model = training.Text("modelId");
        Assert.Equal(
            (true, true, "if-better"),
            ((bool)training["automatic"], (bool)training["activated"], training["request"].Text("activate"))
        );
        Assert.StartsWith("The new model is clearly better", training.Text("reason"));
        Assert.Equal(model, (await town.Play(10, OldAct)).Run.Text("modelId"));
        Assert.Contains("matching_learning_rolled_back{} 0", (await Scrape.Of(town.Service)).Text);

        await town.Play([11, 12], one => ActsAt(one, young: 0.02, old: 0.3));
        await town.Play(20, OldAct);
        var learning = await town.Learning();
        Assert.Equal(
            ("starter", model, true),
            (await town.ActiveModel(), learning["lastRollback"]?.Text("modelId"), (bool)learning["enabled"])
        );
        Assert.Contains("clearly worse", learning["lastRollback"].Text("reason"));
        Assert.Equal(
            ["model.rollback", "model.activate", "model.create", "training.start"],
            (await town.Api.List("/audit"))
                .Where(entry => entry.Text("action") != "run.start")
                .TakeWhile(entry => entry.Text("by") == "service")
                .Select(entry => entry.Text("action"))
        );
        Assert.Contains("matching_learning_rolled_back{} 1", (await Scrape.Of(replica)).Text);

        await town.Play(38, OldAct);
        Assert.Single(await town.Api.List("/trainings"));
        Assert.Contains("matching_learning_rolled_back{} 0", (await Scrape.Of(replica)).Text);
        await town.Play(39, OldAct);
        Assert.Equal(2, (await town.Api.List("/trainings")).Count);
    }

    [Fact]
    public async Task A_broken_feed_causes_no_switch_and_no_rollback_and_teaches_nothing()
    {
        await using var town = await Open();
        await town.AddRegion("silent");
        static bool OneRegionActs(JsonNode one) => one.Text("region") == "default" && YoungAct(one);
        await town.Play([0, 1, 2, 3, 11], OneRegionActs);
        var model = await town.ActiveModel();
        var report = (await town.Api.Get($"/models/{model}").Ok())["report"];
        Assert.Equal(1_600, report.Count("rows") + report["holdout"].Count("rows"));
        Assert.Contains($"'silent' from {Town.Date(0)} to {Town.Date(3)}", (string)report.Items("warnings")[^1]);

        await town.Play([12, 13, 14, 15, 23], _ => false);

        var learning = await town.Learning();
        Assert.Equal(
            (model, null, false),
            (await town.ActiveModel(), learning["lastRollback"], (bool)learning["lastTraining"]["activated"])
        );
        Assert.Equal(
            [("default", Town.Date(12), Town.Date(15)), ("silent", Town.Date(0), Town.Date(15))],
            learning.Items("feedbackGaps").Select(gap => (gap.Text("region"), gap.Text("from"), gap.Text("to")))
        );
    }

    [Fact]
    public async Task A_training_holds_up_no_run_and_disturbs_no_experiment_and_a_change_by_hand_turns_learning_off()
    {
        await using var town = await Open(learns: false, ("Matching:Workers", "1"));
        await town.Play([0, 1], YoungAct);
        await town.Api.Put("/experiments/trial", Trials.Design(9, 10, salt: "trial")).Ok();

        var held = await TrainBesideTheRunOf(day: 9, town);
        Assert.False((bool)held["activated"]);
        Assert.Contains("the experiment 'trial' is running. The new model is clearly better", held.Text("reason"));

        await town.Api.SetDay(TestService.Start.AddDays(11));
        await town.Api.Put("/models/learning", new { enabled = true, everyDays = 3 }).Ok();
        var won = await town.Api.Post("/models/train?wait=120", IfBetter).Ok();
        Assert.Equal(
            (true, won.Text("modelId"), true),
            ((bool)won["activated"], await town.ActiveModel(), (bool)(await town.Learning())["enabled"])
        );

        foreach (
            var change in new[]
            {
                $"{won.Text("modelId")}/rollback",
                $"{held.Text("modelId")}/activate",
                $"{held.Text("modelId")}/activate",
            }
        )
        {
            await town.Api.Put("/models/learning", new { enabled = true }).Ok();
            await town.Api.Post($"/models/{change}").Ok();
            var learning = await town.Learning();
            Assert.Equal((false, 3), ((bool)learning["enabled"], learning.Count("everyDays")));
        }

        await town.Api.Put("/models/learning", new { everyDays = 0 }).Refused(HttpStatusCode.BadRequest, "everyDays");
        await town
            .Api.Post("/models/train", new { activate = "always" })
            .Refused(HttpStatusCode.BadRequest, "activate", "if-better");
    }

    [Fact]
    public async Task Max_tries_a_new_site_with_true_propensities_but_only_while_learning_is_on()
    {
        await using var town = await Open(learns: false);
        await town.Play([0, 1], YoungAct);
        await town.Api.AddRecipient("new", km: 3);
        await town.Api.AddRecipient("twin", km: 3);
        Assert.All((await town.Play(2, YoungAct)).Notifications, one =>
            Assert.Equal(("default-bank", 1), (one.Text("recipientId"), one.Number("propensity")))
        );

        await town.Api.Put("/models/learning", new { enabled = true }).Ok();
        var tries = (
            await town.Play(3, one => ActsAt(one, 0.6, 0.6) && one.Text("recipientId") == "new" || YoungAct(one))
        ).Notifications;
        var chanceOfNew = tries.Sum(one =>
            one.Text("recipientId") == "new" ? one.Number("propensity") : 1 - one.Number("propensity")
        );
        Assert.DoesNotContain(tries, one => one.Text("recipientId") == "default-bank");
        Assert.InRange(chanceOfNew, 120, 280);
        Assert.Equal(chanceOfNew, tries.Count(one => one.Text("recipientId") == "new"), tolerance: 30);

        var proven = (await town.Play(4, YoungAct)).Notifications;
        Assert.InRange(proven.Count(one => one.Text("recipientId") == "new"), 280, 400);

        await town
            .Api.Post(
                "/notifications/ack",
                proven.Take(30).Select(one => new { id = one.Text("id"), status = "failed" })
            )
            .Ok();
        await town.Api.Delete($"/feedback?action=call&notificationId={proven.Last(YoungAct).Text("id")}").Ok();
        await AssertTalliesFollowNotifications(town.Service);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task It_starts_on_only_in_a_new_database_that_is_no_sandbox(bool sandbox)
    {
        var database = await TestPostgres.NewDatabase();
        foreach (var expected in new[] { !sandbox, false })
        {
            await using var service = await TestService.On(
                database,
                new Launch { Sandbox = sandbox, Role = ProcessRole.Api }
            );
            var learning = await service.Api.Get("/models/learning").Ok();
            Assert.Equal((expected, 7), ((bool)learning["enabled"], learning.Count("everyDays")));
            await service.Api.Put("/models/learning", new { enabled = false }).Ok();
        }
    }

    // The training cannot end while the table of models is locked.
    private static async Task<JsonNode> TrainBesideTheRunOf(int day, LearningTown town)
    {
        await town.Api.SetDay(TestService.Start.AddDays(day));
        await using var db = town.Service.NewContext();
        await using var transaction = await db.Database.BeginTransactionAsync();
        await db.Database.ExecuteSqlRawAsync("LOCK models IN SHARE MODE");
        var path = $"/trainings/{(await town.Api.Post("/models/train", IfBetter).Ok()).Text("id")}";
        await Wait.Until(async () => (await town.Api.Get(path).Ok()).Text("stage") == "fit");

        Assert.NotEmpty((await town.Play(day, YoungAct)).Notifications);
        Assert.Equal("running", (await town.Api.Get(path).Ok()).Text("status"));

        await transaction.RollbackAsync();
        await Wait.Until(async () => (await town.Api.Get(path).Ok()).Text("status") != "running");
        return await town.Api.Get(path).Ok();
    }

    private static async Task AssertTalliesFollowNotifications(TestService service)
    {
        var counted = await service.Query<string>(
            """
            SELECT concat_ws(' ', run_id, recipient_id, band, count(*), count(*) FILTER (WHERE meaningful_action))
            FROM notifications, distance_band(distance_km) AS band
            WHERE status IN ('chosen', 'sent') GROUP BY run_id, recipient_id, band ORDER BY 1
            """
        );
        var tallied = await service.Query<string>(
            """
            SELECT concat_ws(' ', run_id, recipient_id, band, notifications, meaningful_actions)
            FROM site_tallies ORDER BY 1
            """
        );
        Assert.Equal(counted, tallied);
        Assert.Equal(
            Enumerable.Range(0, 121).Select(halves => SiteCount.BandOf(halves / 2.0)),
            await service.Query<int>("SELECT distance_band(halves / 2.0) FROM generate_series(0, 120) AS halves")
        );
    }
}
