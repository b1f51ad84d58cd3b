using System.Net;
using System.Text.Json.Nodes;
using MatchingService.Engine.Webhooks;
using MatchingService.Scoring.Training;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Tests.Features.Webhooks;

public class WebhookTests
{
    private static readonly (string, string) AllowPrivate = ("Matching:Webhooks:AllowPrivate", "true");

    [Fact]
    public async Task Each_event_arrives_at_those_who_want_it_names_no_donor_and_is_stored_with_its_cause_or_not_at_all()
    {
        await using var receiver = await Receiver.Start();
        await using var service = await TestService.Sandbox(AllowPrivate, ("Serilog:MinimumLevel:Default", "Fatal"));
        var api = service.Api;
        await api.AddRecipient("bank");
        await api.AddDonor("donor-today");
        await api.AddDonor("donor-later", firstDay: 5);
        await Put(api, receiver, "all", [.. Webhook.EventTypes]);
        await Put(api, receiver, "appeals", "appeal.matched");

        await api.Post("/match/today?dryRun=true").Ok();
        await api.Put("/appeals/urgent?dryRun=true", new { recipientId = "bank", actions = 1 }).Ok();
        var day = await api.MatchToday();
        await service.Execute("ALTER TABLE webhook_events ADD CONSTRAINT closed CHECK (false) NOT VALID");
        await api.Put("/appeals/urgent", new { recipientId = "bank", actions = 1 })
            .Refused(HttpStatusCode.InternalServerError);
        await service.Execute("ALTER TABLE webhook_events DROP CONSTRAINT closed");
        Assert.Empty(await api.List("/appeals"));
        await api.Put("/appeals/urgent", new { recipientId = "bank", actions = 1 }).Ok();
        await api.Delete("/donors/donor-today").Ok();
        await api.Post("/appeals/urgent/close").Ok();
        var table = new TrainingTable(["age"], [.. Enumerable.Repeat(30f, 100)], [.. Enumerable.Repeat(0.1f, 100)]);
        var model = (await api.Post("/models", BoostedTrees.Fit(table, TreeSettings.Paper).ToOnnx()).Ok()).Text("id");
        await api.Post($"/models/{model}/activate").Ok();
        await api.Post($"/models/{model}/rollback").Ok();
        await service.Execute("ALTER TABLE plans ADD CONSTRAINT closed CHECK (false) NOT VALID");
        await api.SetDay(TestService.Start.AddDays(1));
        await api.Post("/match/today").Ok();

        var all = await receiver.At("/all", 7);
        Assert.Equal(
            [
                "run.completed",
                "appeal.matched",
                "notifications.cancelled",
                "notifications.cancelled",
                "model.activated",
                "model.activated",
                "run.failed",
            ],
            all.Take(7).Select(one => one.Type)
        );
        Assert.Equal((day.Run.Text("id"), 1), (all[0].Data.Text("runId"), all[0].Data.Count("notified")));
        Assert.Equal(("urgent", 1), (all[1].Data.Text("appealId"), all[1].Data.Count("notified")));
        Assert.Equal(day.Notifications[0].Text("id"), (string)all[2].Data.Items("notificationIds").Single());
        Assert.Equal(["donor", "recipient"], all[2..4].Select(one => one.Data.Text("cancelReason")));
        Assert.Equal([model, "starter"], all[4..6].Select(one => one.Data.Text("modelId")));
        Assert.All(all, one => Assert.DoesNotContain("donor-", one.Body));
        Assert.Equal("appeal.matched", Assert.Single(await receiver.At("/appeals")).Type);
    }

    [Fact]
    public async Task A_failure_is_tried_again_a_410_turns_the_webhook_off_and_a_slow_receiver_delays_no_other()
    {
        await using var receiver = await Receiver.Start();
        await using var service = await TestService.Sandbox(AllowPrivate);
        var api = service.Api;
        receiver.Answer = context =>
        {
            var path = context.Request.Path.Value;
            context.Response.Headers.Location = $"{receiver.Url}/redirected";
            context.Response.Headers.RetryAfter = path == "/busy" ? "3600" : null;
            context.Response.StatusCode = path switch
            {
                "/flaky" when receiver.Requests.Count(one => one.Path == path) == 1 => 500,
                "/gone" => 410,
                "/moved" => 307,
                "/busy" => 429,
                _ => 204,
            };
            return path == "/a-slow" ? Receiver.Hang(context) : Task.CompletedTask;
        };
        foreach (var id in new[] { "a-slow", "busy", "flaky", "gone", "moved" })
        {
            await Put(api, receiver, id, "run.completed");
        }

        await api.MatchToday();

        // All of this happens inside the slow receiver's first attempt.
        await Wait.Until(async () =>
            (await Attempts(api, "flaky")).Count == 2 && (await Attempts(api, "busy")).Count == 1
        );
        Assert.Empty(await Attempts(api, "a-slow"));
        Assert.Equal(["2 delivered 204", "1 failed 500"], await Attempts(api, "flaky"));
        Assert.Single((await receiver.At("/flaky", 2)).DistinctBy(one => (one.Id, one.Body)));
        Assert.Equal("1 failed 307", (await Attempts(api, "moved"))[^1]);
        Assert.DoesNotContain(receiver.Requests, one => one.Path == "/redirected");
        Assert.Equal(
            ["busy"],
            await service.Query<string>(
                "SELECT webhook_id FROM webhook_events WHERE next_attempt_at > now() + '59 minutes'"
            )
        );

        var gone = await api.Get("/webhooks/gone").Ok();
        Assert.Equal(
            (false, "The receiver answered 410 Gone.", 1),
            ((bool)gone["enabled"], gone.Text("disabledReason"), gone.Count("pending"))
        );
        Assert.Equal("service", (await api.List("/audit?target=webhooks/gone"))[0].Text("by"));
        Assert.Contains("matching_webhooks_off{} 1", (await Monitoring.Scrape.Of(service)).OwnLines);

        // The waiting event goes to the new address, and none was stored while the webhook was off.
        await service.Play(1);
        await api.Put("/webhooks/gone", new { url = $"{receiver.Url}/mended", enabled = true }).Ok();
        Assert.Equal((await receiver.At("/gone")).Single().Id, (await receiver.At("/mended"))[0].Id);
        await Wait.Until(async () => (await api.Get("/webhooks/gone").Ok()).Count("pending") == 0);
        Assert.Single(await receiver.At("/mended"));

        await service.Execute(
            $"UPDATE webhook_events SET failures = {RetrySchedule.Attempts - 1}, next_attempt_at = now() WHERE webhook_id = 'busy'; "
                + "UPDATE webhooks SET paused_until = NULL"
        );
        await Wait.Until(async () => !(bool)(await api.Get("/webhooks/busy").Ok())["enabled"]);
        await service.Execute("UPDATE webhook_events SET stored_at = now() - interval '31 days'");
        await using var db = service.NewContext();
        await WebhookOutbox.RemoveOldAsync(db, default);
        Assert.Equal(0, (await api.Get("/webhooks/busy").Ok()).Count("pending"));
        Assert.Equal(2, (await api.Get("/webhooks/moved").Ok()).Count("pending"));
        receiver.Answer = _ => Task.CompletedTask;
    }

    [Fact]
    public async Task A_secret_is_shown_once_and_a_private_address_is_refused_when_it_is_stored_and_when_it_is_used()
    {
        await using var receiver = await Receiver.Start();
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        string[] events = ["run.completed"];
        (object Body, string Cause)[] refused =
        [
            (new { url = receiver.Url, events }, "AllowPrivate"),
            (new { url = receiver.Url.Replace("127.0.0.1", "localhost"), events }, "AllowPrivate"),
            (new { url = receiver.Url.Replace("127.0.0.1", "2130706433"), events }, "AllowPrivate"),
            (new { url = "ftp://receiver.invalid/", events }, "http or https"),
            (new { url = "https://user:password@receiver.invalid/", events }, "password"),
            (new { url = "https://receiver.invalid/", events = new[] { "run.started" } }, "run.completed"),
            (
                new
                {
                    url = "https://receiver.invalid/",
                    events,
                    secret = "too short",
                },
                "whsec_"
            ),
        ];
        foreach (var (body, cause) in refused)
        {
            await api.Put("/webhooks/own", body).Refused(HttpStatusCode.BadRequest, cause);
        }

        var created = await api.Put("/webhooks/own", new { url = "https://receiver.invalid/token-in-path", events })
            .Ok();
        var stored = await service.Query<byte[]>("SELECT secret FROM webhooks");
        Assert.Equal($"whsec_{Convert.ToBase64String(stored[0])}", created.Text("secret"));
        Assert.Null((await api.Put("/webhooks/own", await api.Get("/webhooks/own").Ok()).Ok())["secret"]);
        Assert.Equal(stored, await service.Query<byte[]>("SELECT secret FROM webhooks"));
        Assert.Null((await api.List("/webhooks")).Single()["secret"]);
        Assert.DoesNotMatch("whsec_|token-in-path", (await api.Get("/audit")).Text);

        // As if it had been stored while private addresses were allowed.
        await service.Execute($"UPDATE webhooks SET url = '{receiver.Url}'");
        await api.MatchToday();
        await Wait.Until(async () => (await Attempts(api, "own")).Count > 0);
        Assert.Contains("AllowPrivate", (await api.List("/webhooks/own/deliveries"))[0].Text("error"));
        Assert.Empty(receiver.Requests);

        await api.Delete("/webhooks/own").Ok();
        await api.Get("/webhooks/own/deliveries").Refused(HttpStatusCode.NotFound);
    }

    private static Task<JsonNode> Put(ApiClient api, Receiver receiver, string id, params string[] events) =>
        api.Put($"/webhooks/{id}", new { url = $"{receiver.Url}/{id}", events }).Ok();

    private static async Task<List<string>> Attempts(ApiClient api, string id) =>
        (await api.List($"/webhooks/{id}/deliveries")).ConvertAll(one =>
            $"{one["attempt"]} {one["outcome"]} {one["statusCode"]}"
        );
}
