using System.Net;
using MatchingService.Api.Commands.Simulate;
using MatchingService.Api.Host;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Engine.Runs;

public class DailyMatchTests
{
    [Fact]
    public async Task Twenty_simultaneous_calls_give_one_run_and_the_same_notifications()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.AddRecipient("near");
        await service.Api.AddRecipient("far", km: 9);
        await service.Api.AddDonors(30);

        var days = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => service.Api.MatchToday()));

        Assert.Equal(30, days[0].Notifications.Count);
        Assert.Single(
            days.Select(day => string.Join(',', day.Notifications.Select(notification => notification.ToJsonString())))
                .Distinct()
        );
        Assert.Equal(1, Assert.Single(await service.Api.List("/match/runs")).Count("attempts"));
        Assert.Equal([30L], await service.Query<long>("SELECT count(*) FROM notifications"));
    }

    [Fact]
    public async Task A_run_accounts_for_every_donor()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.AddRecipient("bank");
        await api.AddRecipient("rare", km: 100, bloodTypes: ["Bombay"]);
        await api.AddRecipient("drive", km: 200, kind: "event");
        await api.AddDonor("notified");
        await api.AddDonor("tomorrow", firstDay: 1);
        await api.AddDonor("remote", km: 50);
        await api.AddDonor("group-o", km: 100, bloodType: "O-");
        await api.AddDonor("by-the-drive", km: 200);
        var place =
            $""" "latitude": {Town.LatitudeAt(0)}, "longitude": {Town.Longitude}, "firstDay": "{Town.Date(0)}" """;
        await api.Put("/donors/out", $$"""{{{place}}, "optedIn": false}""").Ok();
        await api.Put("/donors/paused", $$"""{{{place}}, "pausedUntil": "{{Town.Date(0)}}"}""").Ok();
        await api.Put(
                "/donors/back",
                $$"""{{{place}}, "pausedUntil": "{{Town.Date(-1)}}", "lastDonatedOn": "{{Town.Date(-56)}}"}"""
            )
            .Ok();
        await api.Put("/donors/gave", $$"""{{{place}}, "lastDonatedOn": "{{Town.Date(-55)}}"}""").Ok();

        var day = await api.MatchToday();

        Assert.Equal(["back", "notified"], day.DonorIds);
        Assert.Equal(
            "notDue 1, optedOut 1, paused 1, donationInterval 1, noRecipientInRange 1, noCompatibleRecipient 1, "
                + "noOpenRecipient 1",
            string.Join(
                ", ",
                day.Run["skipped"]
                    .AsObject()
                    .Where(count => (int)count.Value != 0)
                    .Select(count => $"{count.Key} {count.Value}")
            )
        );
        Assert.StartsWith("Notified 2 of 9 donors. Skipped 1 whose turn is on another day", day.Run.Text("summary"));
    }

    [Fact]
    public async Task A_realization_decides_who_is_open_and_a_forecast_only_at_probability_one()
    {
        await using var service = await TestService.Sandbox();
        (string Id, string Kind, double? Probability, bool? Available, bool Open)[] cases =
        [
            ("a", "static", 0.0, null, true),
            ("b", "static", 1, false, false),
            ("c", "event", 0.99, null, false),
            ("d", "event", 1, null, true),
            ("e", "event", 0, true, true),
            ("f", "event", null, null, false),
        ];
        foreach (var (index, (id, kind, probability, available, _)) in cases.Index())
        {
            await service.Api.AddRecipient(id, km: 100 * index, kind: kind);
            await service.Api.AddDonor(id, km: 100 * index);
            await service
                .Api.Put(
                    $"/recipients/{id}/availability",
                    new[]
                    {
                        new
                        {
                            date = Town.Date(0),
                            probability,
                            available,
                        },
                    }
                )
                .Ok();
        }

        Assert.Equal(cases.Where(one => one.Open).Select(one => one.Id), (await service.Api.MatchToday()).DonorIds);
    }

    [Fact]
    public async Task A_dry_run_shows_the_choices_of_the_real_run_and_stores_nothing()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.AddRecipient("near");
        await service.Api.AddRecipient("far", km: 9);
        await service.Api.AddDonors(20);

        var preview = await service.Api.MatchToday("dryRun=true");

        Assert.True((bool)preview.Run["dryRun"]);
        Assert.All(preview.Notifications, notification => Assert.Null(notification["id"]));
        Assert.Equal(
            [0L],
            await service.Query<long>(
                "SELECT (SELECT count(*) FROM runs) + (SELECT count(*) FROM plans) + (SELECT count(*) FROM ledger) + (SELECT count(last_notified_on) FROM donors)"
            )
        );
        var real = await service.Api.MatchToday();
        Assert.Equal(20, real.Notifications.Count);
        Assert.Equal(
            real.Notifications.Select(one => one.Text("recipientId")),
            preview.Notifications.Select(one => one.Text("recipientId"))
        );
    }

    [Fact]
    public async Task A_call_that_does_not_wait_points_at_the_run_which_any_worker_completes()
    {
        var database = await TestPostgres.NewDatabase();
        await using var front = await TestService.On(database, new() { Sandbox = true, Role = ProcessRole.Api });

        var pending = await front.Api.Post("/match/today?wait=0");

        Assert.Equal(HttpStatusCode.Accepted, pending.Status);
        var location = pending.Response.Headers.Location!.ToString();
        Assert.Equal("queued", (await front.Api.Get(location).Ok()).Text("stage"));
        await using var worker = await TestService.On(database, new() { Sandbox = true, Role = ProcessRole.Worker });
        await Wait.Until(async () => (await front.Api.Get(location).Ok()).Text("status") == "completed");
        await worker.Api.Get("/donors").Refused(HttpStatusCode.NotFound);
    }

    [Fact]
    public async Task Candidates_show_the_edges_and_why_a_donor_is_not_due()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.AddRecipient("near", km: 1);
        await service.Api.AddRecipient("drive", km: 10, kind: "event");
        await service.Api.AddRecipient("beyond", km: 15.1);
        await service.Api.AddDonor("d");

        var before = await service.Api.Get("/donors/d/candidates").Ok();
        var notification = Assert.Single((await service.Api.MatchToday()).Notifications);
        var after = await service.Api.Get("/donors/d/candidates").Ok();

        Assert.Equal(
            [("near", 1, true), ("drive", 10, false)],
            before
                .Items()
                .Select(edge =>
                    (edge.Text("recipientId"), Math.Round(edge.Number("distanceKm"), 3), (bool)edge["available"])
                )
        );
        Assert.Equal(notification.Number("weight"), before.Items()[0].Number("weight"));
        Assert.Equal(
            ("due", "notifiedRecently", Town.Date(14)),
            (before.Text("reason"), after.Text("reason"), after.Text("nextDueOn"))
        );
    }
}
