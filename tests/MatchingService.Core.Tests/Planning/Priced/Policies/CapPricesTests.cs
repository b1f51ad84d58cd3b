using MatchingService.Core.Capacity;
using MatchingService.Core.Planning.Priced.Policies;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Planning.Priced.Policies;

public class CapPricesTests
{
    [Fact]
    public void A_plans_reported_prices_give_the_scores_that_its_policy_plays()
    {
        var calendar = SlotCalendar.WithoutSlots(1, [1, 1, 1]) with { Room = [1.5, 100, 100], ShowRate = 0.5 };
        var problem = Problems.Of(100, 3, (donor, recipient, _) => (0.1 + (donor / 2000.0)) / (1 + recipient));
        var (policy, report) = problem.WithCalendar(calendar).Plan(0.5);
        var donor = new DonorDay(DonorDay.Unplanned, 0, [0, 1, 2], [0.1, 0.2, 0.3], [true, true, true]) { Value = 3 };
        var played = new double[3];

        PricedPolicy.Score(donor, ((PricedPolicy)policy).PricesOn(0), temperature: 1, played);

        Assert.True(report.SlotPrices[0] > 0.1 && report.Prices[2] > report.Prices[1]);
        foreach (var (at, score) in played.Index())
        {
            Assert.Equal(
                score,
                CapPrices.ScoreOf(report.Prices[at], report.SlotPrices[at], 0.5, 3, donor.Weights[at]),
                1e-9
            );
        }
    }
}
