using MatchingService.Core.Graphs;
using MatchingService.Core.Planning;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Hidden;
using MatchingService.Simulation.Loop;

namespace MatchingService.Simulation.Tests.Loop;

public class LoopPricesTests
{
    [Theory]
    [InlineData(PlanSample.UsualSize, 0.798, 0.802)]
    [InlineData(PlanSample.UsualSize + 1_000, 0.808, 0.83)]
    public void A_plan_keeps_margins_only_where_the_service_would_take_a_sample(int donors, double least, double most)
    {
        // One donor in fifty also reaches the second site, so rand would send it one in a hundred.
        var city = HiddenCity.Generate(new() { Donors = donors, Sites = 2 });
        DonorEdges both = new(new[] { 0, 1 }, new[] { 0.04, 0.02 });
        DonorEdges first = new(both.Recipients[..1], both.Weights[..1]);
        var prices = new LoopPrices(new PolicySpec(PolicyName.Priced, Gamma: 0.8), city);

        var plan = prices.Plan(day: 0, sample => Array.ConvertAll(sample, donor => donor % 50 == 0 ? both : first));

        var weights = plan.Report.ExpectedWeights;
        Assert.InRange(weights[1] / (0.01 * 0.02) / (weights[0] / (0.99 * 0.04)), least, most);
    }
}
