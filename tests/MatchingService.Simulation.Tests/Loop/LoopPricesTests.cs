using MatchingService.Core.Day;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Hidden;
using MatchingService.Simulation.Loop;

namespace MatchingService.Simulation.Tests.Loop;

public class LoopPricesTests
{
    private static readonly DonorEdges Both = new(new[] { 0, 1 }, new[] { 0.04, 0.02 });
    private static readonly DonorEdges First = new(Both.Recipients[..1], Both.Weights[..1]);

    [Theory]
    [InlineData(PlanSample.UsualSize, 0.802, 0.803)]
    [InlineData(PlanSample.UsualSize + 1_000, 0.808, 0.83)]
    public void A_plan_keeps_one_notification_in_hand_and_more_where_the_service_would_take_a_sample(
        int donors,
        double least,
        double most
    )
    {
        // One donor in fifty also reaches the second site, so rand would send it one in a hundred, or 400.
        var city = World.Generate(
            new()
            {
                Donors = donors,
                Sites = 2,
                UnpromptedPerYear = 0,
            }
        );
        var prices = new LoopPrices(new PolicySpec(PolicyName.Priced, Gamma: 0.8), new BloodService(city));

        var plan = prices.Plan(day: 0, sample => Array.ConvertAll(sample, donor => donor % 50 == 0 ? Both : First));

        var weights = plan.Report.ExpectedWeights;
        Assert.InRange(weights[1] / (0.01 * 0.02) / (weights[0] / (0.99 * 0.04)), least, most);
    }

    // Only one donor reaches the second site. It has had them twice, which is more than any plan could even out.
    [Fact]
    public void A_small_site_that_is_ahead_does_not_put_gamma_out_of_reach()
    {
        var city = World.Generate(
            new()
            {
                Donors = 1_000,
                Sites = 2,
                UnpromptedPerYear = 0,
                K = LoopPrices.PeriodDays,
            }
        );
        var prices = new LoopPrices(new PolicySpec(PolicyName.Priced, Gamma: 0.9), new BloodService(city));
        DonorEdges[] Score(int[] sample) => Array.ConvertAll(sample, donor => donor == 0 ? Both : First);
        prices.Plan(day: 0, Score);
        var sent = new Invitation { Recipient = 1, Weight = 0.02 };
        prices.Add([sent, sent], shares: [0.04, 0.02]);

        Assert.Equal(PlanStatus.Optimal, prices.Plan(day: 1, Score).Report.Status);
    }
}
