using MatchingService.Api.Commands.Simulate;
using MatchingService.Api.Tests.Engine.Runs.Need;

namespace MatchingService.Api.Tests.Features.Stock;

public class StockTests
{
    [Fact]
    public async Task A_scarce_budget_goes_to_the_group_that_is_short_unless_the_report_is_stale()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put(
                "/regions/default",
                new
                {
                    k = 1,
                    periodDays = 2,
                    dailyLimit = 20,
                    policy = new { name = "priced", gamma = 0 },
                }
            )
            .Ok();
        await api.AddRecipient("bank", km: 5);
        await NeedTown.Import(api, 200);
        (string Group, double Days)[] report = [("O-", 2), ("A+", 9), ("B+", 0), ("AB+", 100)];

        var levels = report.Select(level => new { bloodType = level.Group, days = level.Days });
        var stock = await api.Put("/regions/default/stock", levels).Ok();

        Assert.Equal([3, 6.0 / 9, 4, 0.5], stock.Items().Select(level => level.Number("value")));
        Assert.Equal(3, (await api.Get("/donors/default-d0/candidates").Ok()).Number("value"));

        // Nobody has been notified yet, so each O− donor has an A+ twin of the same weight.
        var stale = await service.Play(8);
        Assert.Equal(20, stale.Notifications.Count);
        Assert.InRange(CountONegative(stale), 6, 12);
        Assert.Contains("O-, A+, B+, AB+ is more than 7 days old", (string)Assert.Single(stale.Run.Items("warnings")));
        Assert.All(await api.List("/regions/default/stock"), level => Assert.True((bool)level["stale"]));

        await api.Put("/regions/default/stock", levels).Ok();
        var lastFresh = await service.Play(8 + 7);
        Assert.Equal(20, CountONegative(lastFresh));
        Assert.Empty(lastFresh.Run.Items("warnings"));
        Assert.All(lastFresh.Notifications, one => Assert.InRange(one.Number("weight"), 0.001, 0.1));
    }

    private static int CountONegative(Day day) => day.DonorIds.Count(id => (id[^1] - '0') % 2 == 0);
}
