using MatchingService.Api.Commands.Simulate;
using MatchingService.Api.Tests.Features.Monitoring;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Engine.Appeals;

[Collection<HospitalTowns>]
public class AppealDeliveryTests(SharedSandbox sandbox)
{
    [Fact]
    public async Task Appeals_are_claimed_first_listed_in_turn_and_never_taken_for_the_days_run()
    {
        var town = await HospitalTown.Open(sandbox);
        await town.PutDonor("early");
        await town.Ask("before");
        Assert.Empty(await town.Api.List($"/match/runs?region={town.Region}"));
        await town.PutDonor("daily");
        await town.PutDonor("daily2");
        await town.Play(0);
        var page = await town.Api.Get($"/notifications?region={town.Region}&limit=2").Ok();
        await town.PutDonor("late");
        await town.Ask("after");

        Assert.Equal(["daily2", "late"], town.Names(await town.Api.List("/notifications?limit=1", page.Text("next"))));
        Assert.Equal(["daily", "daily2"], town.Names((await town.Play(0)).Notifications));
        var preview = await town.Api.Post($"/match/today?region={town.Region}&dryRun=true").Ok();
        Assert.Equal(["daily", "daily2"], town.Names(preview["notifications"].Items()));
        Assert.Equal(4, (await town.Api.List($"/notifications?recipientId={town.Hospital}")).Count);
        Assert.Equal(
            [town.Id("before"), town.Id("after"), null],
            (await town.Claim(limit: 3)).Select(one => one.Text("appealId"))
        );
        var export = (await town.Api.Get($"/notifications/export?appealId={town.Id("after")}"))
            .Text.Trim()
            .Split("\r\n");
        Assert.Equal(["appealId", town.Id("after")], export.Select(line => line.Split(',')[15]));
    }

    [Fact]
    public async Task Edges_are_judged_by_the_appeals_own_radius_and_groups()
    {
        var town = await HospitalTown.Open(sandbox, hospital: new { bloodTypes = (string[])["B+"] });
        var group = new { bloodType = "A+" };
        foreach (var donor in (string[])["leaves", "moves", "other-group", "stays"])
        {
            await town.PutDonor(donor, km: 20, group);
        }

        await town.Ask("a", new { radiusKm = 40, bloodTypes = (string[])["A+"] });
        await town.PutDonor("leaves", km: 41, group);
        await town.PutDonor("moves", km: 39, group);
        await town.PutDonor("other-group", km: 20, new { bloodType = "B+" });
        await town.PutRecipient("hospital", km: 0.1, new { bloodTypes = (string[])["O-"] });
        Assert.Equal(["moves", "stays"], town.Names(await town.Of("a", "&status=chosen")));
        Assert.Equal(["leaves", "other-group"], town.Names(await town.Of("a", "&status=cancelled")));

        await town.Api.Post($"/donors/{town.Id("moves")}/opt-out").Ok();
        Assert.Equal(["stays"], town.Names(await town.Of("a")));
        await town.Api.Delete($"/recipients/{town.Hospital}").Ok();
        var appeal = await town.Get("a");
        Assert.Equal((4, 0, 100), (appeal.Count("lost"), appeal.Number("expected"), appeal.Number("shortfall")));
    }

    [Fact]
    public async Task Actions_count_for_the_appeal_and_the_donor_and_not_for_fairness_or_the_model()
    {
        var town = await HospitalTown.Open(sandbox);
        await town.PutDonors(3);
        await town.Ask("a");
        var notifications = await town.Of("a");
        var gauges = await Scrape.Of(sandbox.Service);
        Assert.Equal(
            [1, 1, 3, 3],
            ((string[])["appeals_open", "appeals_short", "appeals_unsent", "notifications_unsent"]).Select(name =>
                gauges[name, town.Region]
            )
        );

        await town.Api.Post("/feedback", new { notificationId = notifications[0].Text("id"), action = "call" }).Ok();
        await town.Api.Post("/feedback", new { donorId = town.Id("d1"), action = "donation" }).Ok();
        Assert.Equal(2, (await town.Get("a")).Count("meaningfulActions"));
        await town.Api.Delete($"/feedback?action=call&notificationId={notifications[0].Text("id")}").Ok();
        await town.Api.Delete($"/donors/{town.Id("d1")}").Ok();
        await town.Api.Delete($"/donors/{town.Id("d2")}").Ok();
        await town.Play(0);
        await town.SetDay(30);

        var report = await town.Api.Get($"/metrics/appeals?region={town.Region}").Ok();
        Assert.Equal(
            [1, 0, 3, 1, 1],
            ((string[])["appeals", "open", "notified", "lost", "meaningfulActions"]).Select(report.Count)
        );
        Assert.Single(await town.Of("a"));
        Assert.Equal(0, (await Scrape.Of(sandbox.Service))["appeals_short", town.Region]);
        Assert.Equal(0, (await town.Api.Get($"/metrics/actions?region={town.Region}").Ok()).Count("notifications"));
        Assert.Equal(0, (await town.Api.Get($"/metrics/calibration?region={town.Region}").Ok()).Count("notifications"));
        Assert.Equal(
            [0],
            await sandbox.Service.Query<long>($"SELECT count(*) FROM ledger WHERE recipient_id = '{town.Hospital}'")
        );
    }

    [Fact]
    public async Task Retention_keeps_an_appeals_figures_and_a_late_donation_still_finds_its_donor()
    {
        await using var service = await TestService.Sandbox(("Matching:RetentionDays", "30"));
        await service.Api.AddRecipient("hospital");
        await service.Api.AddDonor("d");
        var made = await service.Api.Put("/appeals/a", new { recipientId = "hospital", actions = 1 }).Ok();
        var notificationId = Assert.Single(await service.Api.List("/notifications")).Text("id");
        await service.Api.SetDay(TestService.Start.AddDays(50));

        await service.RunRetention();
        await service.Api.Post("/feedback", new { notificationId, action = "donation" }).Ok();

        Assert.Empty(await service.Api.List("/notifications"));
        Assert.Equal(made.Number("expected"), (await service.Api.Get("/appeals/a").Ok()).Number("expected"));
        Assert.Equal("donationInterval", (await service.Api.Get("/donors/d/candidates").Ok()).Text("reason"));
    }
}
