using System.Net;
using System.Text.Json.Nodes;
using MatchingService.Api.Tests.Features.Monitoring;
using MatchingService.Api.Tests.Harness;

namespace MatchingService.Api.Tests.Engine.Reporting.Need;

public class NeedReportTests
{
    [Fact]
    public async Task Dates_and_groups_add_up_the_notifications_that_stand()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put(
                "/regions/default",
                new
                {
                    noticeDays = 2,
                    showRate = 0.5,
                    policy = new { name = "rand" },
                }
            )
            .Ok();
        await api.AddSite("bank", slots: 9, openWeekdays: ["wed"]);
        await api.AddRecipient("unlimited", km: 100);
        await api.Put("/recipients/bank/availability", new[] { new { date = Town.Date(9), slots = 4 } }).Ok();
        await api.Put("/regions/default/stock", new[] { new { bloodType = "O-", days = 2 } }).Ok();
        await api.AddDonor("acts", bloodType: "O-");
        await api.AddDonor("fails", km: 1, bloodType: "O-");
        await api.AddDonor("untyped", km: 2);
        await api.AddDonor("elsewhere", km: 100, bloodType: "A+");
        var chosen = (await service.Play(0)).Notifications.ToDictionary(one => one.Text("donorId"));
        await api.Act(chosen["acts"]);
        await api.Ack([chosen["fails"]], "failed");
        double Visits(params string[] donors) => Math.Round(donors.Sum(donor => chosen[donor].Number("weight") / 2), 9);

        var report = await api.Get("/metrics/need").Ok();

        Assert.Equal((Town.Date(0), Town.Date(13)), (report.Text("from"), report.Text("to")));
        Assert.Equal(
            [
                ("bank", Town.Date(2), 9, Visits("acts", "untyped"), 1, "short"),
                ("bank", Town.Date(9), 4, 0, 0, "upcoming"),
            ],
            report
                .Items()
                .Select(item =>
                    (
                        item.Text("recipientId"),
                        item.Text("date"),
                        item.Count("slots"),
                        Rounded(item, "expected"),
                        item.Count("meaningfulActions"),
                        item.Text("outlook")
                    )
                )
        );
        Assert.All(report.Items(), item => Assert.Null(item["price"]));
        Assert.Equal(9, report.Items("groups").Count);
        Assert.Equal(
            [
                ("O-", 2, 3, 1, Visits("acts")),
                ("A+", null, 1, 1, Visits("elsewhere")),
                (null, null, 1, 1, Visits("untyped")),
            ],
            report
                .Items("groups")
                .Where(group => group.Count("notifications") > 0)
                .Select(group =>
                    (
                        group.Text("bloodType"),
                        (double?)group["days"],
                        group.Number("value"),
                        group.Count("notifications"),
                        Rounded(group, "expected")
                    )
                )
        );

        // The past date keeps the slots that it had, and stock lasts for seven days.
        await api.SetDay(TestService.Start.AddDays(7));
        var fresh = await Scrape.Of(service);
        await api.SetDay(TestService.Start.AddDays(8));
        await api.AddSite("bank", slots: 50, openWeekdays: ["wed"]);
        var (later, stale) = (
            await api.Get($"/metrics/need?from={Town.Date(2)}&to={Town.Date(16)}").Ok(),
            await Scrape.Of(service)
        );

        Assert.Equal([9, 4, 50], later.Items().Select(item => item.Count("slots")));
        Assert.Equal((true, 1), ((bool)later["groups"][0]["stale"], later["groups"][0].Number("value")));
        Assert.Equal((0, 2), (fresh["stock_stale_groups"], fresh["stock_lowest_days"]));
        Assert.Equal((1, null), (stale["stock_stale_groups"], stale["stock_lowest_days"]));

        foreach (var query in (string[])["to=2100-01-01", "from=2026-03-05&to=2026-03-04", "region=nowhere"])
        {
            Assert.Equal(HttpStatusCode.BadRequest, (await api.Get($"/metrics/need?{query}")).Status);
        }
    }

    [Fact]
    public async Task A_date_is_short_when_its_remaining_runs_at_the_recent_pace_will_not_fill_it()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put(
                "/regions/default",
                new
                {
                    noticeDays = 1,
                    visitDays = 5,
                    policy = new { name = "rand" },
                }
            )
            .Ok();
        string[] sites = ["large-drive", "small-drive", "bank"];
        foreach (var (site, id) in sites.Index())
        {
            await api.AddSite(
                id,
                km: 100 * site,
                slots: 1000,
                kind: id == "bank" ? "static" : "event",
                openWeekdays: ["sat"]
            );
            await api.AddCrowd($"{id}-a", 60, km: 100 * site);
            await api.AddCrowd($"{id}-b", 20, km: 100 * site, firstDay: 1);
        }

        // Five runs can invite to Saturday, and the first two bring 40 donors a run. So about 200 will come in all.
        var fits = (int)(200 * (await api.Edges("small-drive-a0"))["small-drive"]);
        await api.Put("/recipients/large-drive/availability", new[] { new { date = Town.Date(5), slots = 2 * fits } })
            .Ok();
        await api.Put("/recipients/small-drive/availability", new[] { new { date = Town.Date(5), slots = fits } }).Ok();
        List<JsonNode> chosen = [.. (await service.Play(0)).Notifications, .. (await service.Play(1)).Notifications];
        var soFar = chosen.Where(one => one.Text("recipientId") == "large-drive").Sum(one => one.Number("weight"));

        var items = (await api.Get($"/metrics/need?to={Town.Date(5)}").Ok()).Items();
        var scrape = await Scrape.Of(service);

        Assert.Equal(
            ["bank short", "large-drive short", "small-drive filling"],
            items.Select(item => $"{item.Text("recipientId")} {item.Text("outlook")}")
        );
        Assert.Equal(soFar * 5 / 2, items[1].Number("projected"), 1e-9);
        Assert.Equal(
            (2, 1, 1000 + (3 * fits)),
            (scrape["need_short_dates"], scrape["need_short_drives"], scrape["need_slots"])
        );
        Assert.Equal(chosen.Sum(one => one.Number("weight")), scrape["need_filled"].Value, 1e-9);

        await api.Put("/recipients/large-drive/availability", new[] { new { date = Town.Date(5), available = false } })
            .Ok();
        Assert.Equal("closed", (await api.Get("/metrics/need").Ok()).Items()[1].Text("outlook"));
        Assert.Equal(0, (await Scrape.Of(service))["need_short_drives"]);
    }

    [Fact]
    public async Task One_more_slot_is_worth_the_value_of_the_actions_that_would_fill_it()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put(
                "/regions/default",
                new
                {
                    periodDays = 1,
                    showRate = 0.5,
                    policy = new { name = "priced", gamma = 0 },
                }
            )
            .Ok();
        await api.AddSite("binding", slots: 1);
        await api.AddSite("roomy", slots: 100, km: 100);
        await api.AddCrowd("a", 300);
        await api.AddCrowd("b", 10, km: 100);
        await service.Play(0);

        var items = (await api.Get($"/metrics/need?to={Town.Date(1)}").Ok()).Items();

        // Donors are being turned away. At a show rate of a half, a slot takes two more actions, each of value 1.
        Assert.Equal(["full", "short", "upcoming", "upcoming"], items.Select(item => item.Text("outlook")));
        Assert.Equal(2, items[0].Number("price"), 0.1);
        Assert.Equal([0, null, null], items[1..].Select(item => (double?)item["price"]));
    }

    private static double Rounded(JsonNode node, string name) => Math.Round(node.Number(name), 9);
}
