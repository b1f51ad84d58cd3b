using MatchingService.Api.Tests.Harness;
using MatchingService.Core.Policies;
using MatchingService.Engine.Reporting;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Tests.Engine.Reporting;

public class FairnessVerdictTests
{
    [Theory]
    [InlineData(0.796, false, "Met")]
    [InlineData(0.5, false, "Pending")]
    [InlineData(0.78, true, "Near")]
    [InlineData(0.774, true, "Missed")]
    public void The_figure_is_judged_as_it_is_shown(double value, bool hasEnded, string expected)
    {
        PolicyChoice[] floor = [new() { Name = PolicyName.RandMax, Gamma = 0.8 }];

        Assert.Equal(expected, $"{FairnessVerdicts.Of(new(value, 9, 2), [PolicyChoice.Default], hasEnded)}");
        Assert.Equal(expected, $"{FairnessVerdicts.Of(new(0, value, 2), floor, hasEnded)}");
    }

    [Fact]
    public async Task A_past_period_keeps_the_verdict_of_the_target_that_held_then()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        Task Aim(object policy) =>
            api.Put(
                    "/regions/default",
                    new
                    {
                        k = 1,
                        periodDays = 1,
                        policy,
                    }
                )
                .Ok();
        async Task<(double?, string)> VerdictOf(int from, int to)
        {
            var report = await api.Get($"/metrics/fairness?from={Town.Date(from)}&to={Town.Date(to)}").Ok();
            return ((double?)report["target"]["proportionality"], report.Text("verdict"));
        }

        await api.AddRecipient("near");
        await api.AddRecipient("far", km: 12);
        await api.AddCrowd("d", 400);
        await Aim(new { name = "priced", gamma = 0.3 });
        await service.Play(0);
        await Aim(new { name = "max" });
        await service.Play(1);

        await Aim(new { name = "priced", gamma = 1 });

        Assert.Equal((0.3, "met"), await VerdictOf(0, 0));
        Assert.Equal((null, "none"), await VerdictOf(1, 1));
        Assert.Equal((null, "mixed"), await VerdictOf(0, 1));
        Assert.Equal((null, null), await VerdictOf(2, 2));
    }
}
