using MatchingService.Api.Tests.Harness;

namespace MatchingService.Api.Tests.Engine.Planning;

/// <summary>The plan and the report must agree on whom fairness judges, and on what each is owed.</summary>
public class SmallRecipientPlanTests
{
    private const int Days = 8;
    private const double Gamma = 0.8,
        Least = Gamma - 0.01;

    [Fact]
    public async Task In_a_country_of_cities_and_hamlets_the_small_are_served_and_hold_nobody_back()
    {
        await using var service = await TestService.Sandbox(("Matching:PlanSampleDonors", "500"));
        var api = service.Api;
        await api.SetRegion(k: 4, Days, Gamma);
        await api.ImportAt("recipients", [0, 4, 8, 12, 100, 110], "bank");
        await api.ImportAt("donors", Enumerable.Range(0, 3_000).Select(at => 9 * Math.Pow(at * 0.618 % 1, 3)), "city");
        await api.ImportAt("donors", Enumerable.Range(0, 200).Select(at => 100 + (at / 50.0)), "town");

        // The outpost shares three donors with the town's banks. Three hamlets share one, who has only two turns.
        await api.AddRecipient("outpost", km: 128);
        await api.ImportAt("donors", [114, 114.1, 114.2], "farm");
        await api.ImportAt("recipients", [300, 301, 302], "hamlet");
        await api.ImportAt("donors", [300], "herder");

        var days = await service.PlayDays(0, Days);

        var report = await api.Get("/metrics/fairness").Ok();
        var small = report
            .Items("recipients")
            .Where(one => one.Text("standing") == "small")
            .Select(one => one.Text("id"));
        Assert.Equal(["hamlet0", "hamlet1", "hamlet2", "outpost"], small.Order());
        Assert.All(days, day => Assert.Equal("optimal", day.Run["plan"].Text("status")));
        Assert.Equal((0, 6), (report.Number("proportionality"), report["assessed"].Count("recipients")));
        Assert.InRange(report["assessed"].Number("proportionality"), Least, 0.9);
        Assert.InRange(days.Sum(day => day.SentTo("outpost")), 2, 5);
        Assert.Equal(2 * 3_204, days.Sum(day => day.Notifications.Count));
    }

    [Fact]
    public async Task A_site_that_retires_while_it_is_behind_counts_in_neither_the_plan_nor_the_report()
    {
        await using var service = await Start();
        await service
            .Api.Put(
                "/regions/default",
                new
                {
                    k = 2,
                    periodDays = Days,
                    policy = new { name = "max" },
                }
            )
            .Ok();
        await service.Play(0);
        await service.Api.SetRegion(k: 2, Days, Gamma);
        await service.Api.Delete("/recipients/edge").Ok();

        var days = await service.PlayDays(1, Days);

        var report = await service.Api.Get("/metrics/fairness").Ok();
        Assert.All(days, day => Assert.Equal("optimal", day.Run["plan"].Text("status")));
        Assert.Equal("retired", (await service.Api.RecipientFairness())["edge"].Text("standing"));
        Assert.InRange(report.Number("proportionality"), 0, 0.5);
        Assert.Equal(2, report["assessed"].Count("recipients"));
        Assert.InRange(report["assessed"].Number("proportionality"), Least, Gamma + 0.03);
    }

    [Fact]
    public async Task A_site_whose_sends_failed_is_made_up_for()
    {
        await using var service = await Start();
        var outage = await service.PlayDays(0, 2, async day =>
        {
            var lost = day.Notifications.Where(one => one.Text("recipientId") == "edge");
            await service
                .Api.Post("/notifications/ack", lost.Select(one => new { id = one.Text("id"), status = "failed" }))
                .Ok();
        });

        var after = await service.PlayDays(2, Days);

        var recipients = await service.Api.RecipientFairness();
        var delivered = outage
            .SelectMany(day => day.Notifications)
            .Where(one => one.Text("recipientId") != "edge")
            .Concat(after.SelectMany(day => day.Notifications))
            .ToLookup(one => one.Text("recipientId"), one => one.Number("weight"));
        var normalized = recipients
            .Select(one => delivered[one.Key].Sum() / one.Value.Number("normalization"))
            .ToList();
        Assert.True(outage.Sum(day => day.SentTo("edge")) > 50);
        Assert.InRange(normalized.Min() / normalized.Max(), Least, Gamma + 0.03);
        var report = await service.Api.Get("/metrics/fairness").Ok();
        Assert.Equal(normalized.Min() / normalized.Max(), report["assessed"].Number("proportionality"), 1e-4);
    }

    private static async Task<TestService> Start()
    {
        var service = await TestService.Sandbox();
        await service.Api.SetRegion(k: 2, Days, Gamma);
        await service.Api.AddBanksAndDonors(donors: 400, k: 2);
        return service;
    }
}
