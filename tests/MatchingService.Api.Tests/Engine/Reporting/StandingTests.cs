using System.Text.Json.Nodes;
using MatchingService.Api.Commands.Simulate;
using MatchingService.Api.Tests.Features.Monitoring;
using MatchingService.Api.Tests.Harness;

namespace MatchingService.Api.Tests.Engine.Reporting;

public class StandingTests
{
    [Fact]
    public async Task Small_and_retired_recipients_are_listed_and_count_only_toward_the_papers_figures()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put("/regions/default", new { periodDays = 2, policy = new { name = "randmax", gamma = 0.4 } }).Ok();

        // Each site has its own donors, all of one weight. Its share is then 1 over its priority, less what fails.
        string[] sites = ["a", "b", "nine", "retiring"];
        int[] donors = [11, 6, 9, 12];
        double[] priorities = [1, 2, 1, 4];
        for (var site = 0; site < sites.Length; site++)
        {
            await api.AddRecipient(sites[site], km: 100 * site, priority: priorities[site]);
            await api.AddCrowd(sites[site], donors[site], km: 100 * site);
        }

        var chosen = (await service.Play(0)).Notifications;
        await api.Ack(chosen.Where(one => one.Text("recipientId") == "nine"), "failed");
        await service.Play(1);
        Assert.Equal((0.25, 0.25, 3), Assessed(await api.Get("/metrics/fairness").Ok()));

        await api.Delete("/recipients/retiring").Ok();
        var (report, scrape) = (await api.Get("/metrics/fairness").Ok(), await Scrape.Of(service));

        Assert.Equal(
            ["nine small", "retiring retired", "b assessed", "a assessed"],
            report.Items("recipients").Select(one => $"{one.Text("id")} {one.Text("standing")}")
        );
        Assert.Equal((0, 0), (report.Number("proportionality"), report.Number("floor")));
        Assert.Equal((0.5, 0.5, 2), Assessed(report));
        Assert.Equal((0.5, 0.5, 2), Assessed(report.Items("daily")[0]));
        Assert.Equal(0.5, scrape["fairness_assessed_proportionality"].Value, 1e-9);
        Assert.Equal(0.5, scrape["fairness_assessed_floor"].Value, 1e-9);
        Assert.Equal(
            (2, 0, 0),
            (scrape["fairness_assessed_recipients"], scrape["fairness_floor"], scrape["fairness_shortfall"])
        );
    }

    [Fact]
    public async Task A_past_period_stays_when_a_priority_changes_or_a_recipient_leaves()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put(
                "/regions/default",
                new
                {
                    k = 1,
                    periodDays = 1,
                    policy = new { name = "rand" },
                }
            )
            .Ok();
        await api.Put("/regions/other", new { }).Ok();
        foreach (var (site, id) in ((string[])["doubled", "retired", "moved"]).Index())
        {
            await api.AddRecipient(id, km: 100 * site, priority: 1 + site);
            await api.AddCrowd(id, 12, km: 100 * site);
        }

        await service.Play(0);
        await api.SetDay(TestService.Start.AddDays(1));
        await api.AddRecipient("doubled", priority: 2);
        await api.MatchToday("region=default");
        await api.Ack(await api.List($"/notifications?date={Town.Date(1)}"), "sent");
        await api.Delete("/recipients/retired").Ok();
        await api.AddRecipient("moved", km: 200, region: "other");

        Assert.Equal((0.333333, 0.333333, 3), Assessed(await api.Get($"/metrics/fairness?to={Town.Date(0)}").Ok()));
        Assert.Equal((1, 0.5, 1), Assessed(await api.Get("/metrics/fairness").Ok()));
    }

    [Fact]
    public async Task A_full_recipient_is_set_aside_and_owed_no_more_than_its_slots_even_after_they_change()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put(
                "/regions/default",
                new
                {
                    periodDays = 1,
                    showRate = 0.5,
                    policy = new { name = "rand" },
                }
            )
            .Ok();
        await api.AddSite("filled", slots: 100, priority: 1000);
        await api.AddSite("roomy", slots: 100, km: 100, priority: 2);
        await api.AddCrowd("a", 100);
        await api.AddCrowd("b", 20, km: 100);
        var filled = (await service.Play(0))
            .Notifications.Where(one => one.Text("recipientId") == "filled")
            .Sum(one => one.Number("weight") / 2);
        var before = (await api.RecipientFairness())["filled"];
        Assert.Equal(("assessed", 200), (before.Text("standing"), before.Number("normalization")));

        var slots = (int)filled;
        await api.AddSite("filled", slots, priority: 1000);
        var after = (await api.RecipientFairness())["filled"];
        Assert.Equal(("full", 2 * slots), (after.Text("standing"), after.Number("normalization")));
        Assert.Equal((1, 0.5, 1), Assessed(await api.Get("/metrics/fairness").Ok()));
        Assert.Equal(1, (await Scrape.Of(service))["fairness_assessed_recipients"]);

        // The next day's run sees the fewer slots, and that day keeps them.
        await api.AddCrowd("c", 300, firstDay: 1);
        await service.Play(1);
        await api.SetDay(TestService.Start.AddDays(2));
        await api.AddSite("filled", slots: 100);
        var past = (await api.Get($"/metrics/fairness?to={Town.Date(1)}").Ok())
            .Items("recipients")
            .Single(one => one.Text("id") == "filled");
        Assert.Equal(("full", 2 * slots), (past.Text("standing"), past.Number("normalization")));
    }

    private static (double Proportionality, double Floor, int Recipients) Assessed(JsonNode report) =>
        (
            Math.Round(report["assessed"].Number("proportionality"), 6),
            Math.Round(report["assessed"].Number("floor"), 6),
            report["assessed"].Count("recipients")
        );
}
