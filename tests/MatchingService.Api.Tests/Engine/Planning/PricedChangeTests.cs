using MatchingService.Api.Commands.Simulate;
using MatchingService.Api.Tests.Harness;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Engine.Planning;

public class PricedChangeTests
{
    [Fact]
    public async Task A_changed_gamma_takes_effect_at_the_next_run_and_its_prices_are_shown()
    {
        await using var service = await Start(gamma: 0);
        var greedy = await service.Play(0);

        await service.Api.SetRegion(k: 1, periodDays: 3, gamma: 0.9);
        var fair = await service.Play(1);

        Assert.Empty(greedy.Run["plan"].Items("binding"));
        Assert.True(
            fair.SentTo("edge") > greedy.SentTo("edge") + 10,
            $"edge had {greedy.SentTo("edge")} and then {fair.SentTo("edge")}"
        );
        var recipients = await service.Api.RecipientFairness();
        Assert.True(recipients["edge"].Number("price") > recipients["centre"].Number("price"));
        var candidates = (await service.Api.Get("/donors/d000/candidates").Ok()).Items();
        Assert.Equal(3, candidates.Count);
        Assert.All(candidates, edge =>
            Assert.Equal(
                recipients[edge.Text("recipientId")].Number("price") * edge.Number("weight"),
                edge.Number("score"),
                1e-9
            )
        );
    }

    [Fact]
    public async Task New_and_retired_recipients_and_a_changed_priority_take_effect_at_the_next_run()
    {
        await using var service = await Start(gamma: 0.9);
        await service.Play(0);

        await service.Api.AddRecipient("new", km: 12);
        await service.Api.Delete("/recipients/north").Ok();
        var changed = await service.Play(1);
        await service.Api.AddRecipient("edge", km: 13, priority: 1.5);
        var favoured = await service.Play(2);

        Assert.Equal(("optimal", 0), (changed.Run["plan"].Text("status"), changed.SentTo("north")));
        Assert.InRange(changed.SentTo("new"), 10, 45);

        // The new priority raises only its own day's share, so there is nothing to make up for the days before.
        Assert.InRange((double)favoured.SentTo("edge") / changed.SentTo("edge"), 1.2, 1.8);
    }

    [Fact]
    public async Task A_gamma_out_of_reach_warns_names_the_recipient_and_still_notifies_everyone()
    {
        await using var service = await Start(gamma: 0.9, timing: "flexible");
        await service.Api.AddRecipient("island", km: 100, priority: 10);
        await service.Api.AddDonor("islander", km: 100);

        var day = await service.Play(0);

        Assert.Equal("unreachable", day.Run["plan"].Text("status"));
        Assert.Equal(["island"], day.Run["plan"].Items("binding").Select(id => (string)id));
        Assert.InRange(day.Run["plan"].Number("worstViolation"), 0.7, 0.9);
        Assert.Contains(day.Run.Items("warnings"), warning => ((string)warning).Contains("out of reach"));
        Assert.Equal(91, day.Notifications.Count);
    }

    [Fact]
    public async Task A_sampled_plan_says_so_and_is_fair_to_all_the_donors()
    {
        await using var service = await TestService.Sandbox(("Matching:PlanSampleDonors", "100"));
        await service.Api.SetRegion(k: 1, periodDays: 4, gamma: 0.9);
        await service.Api.AddBanksAndDonors(donors: 600, k: 1);

        for (var day = 0; day < 4; day++)
        {
            var run = (await service.Play(day)).Run;
            Assert.Equal((true, 600), ((bool)run["plan"]["sampled"], run.Count("notified")));
            Assert.InRange(run["plan"].Count("donors"), 100, 300);
        }

        Assert.InRange((await service.Api.Get("/metrics/fairness").Ok()).Number("proportionality"), 0.8, 1);
    }

    private static async Task<TestService> Start(double gamma, string timing = "fixed")
    {
        var service = await TestService.Sandbox();
        await service.Api.SetRegion(k: 1, periodDays: 3, gamma, timing: timing);
        await service.Api.AddBanksAndDonors(donors: 90, k: 1);
        return service;
    }
}
