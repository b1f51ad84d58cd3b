using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Trials;

namespace MatchingService.Simulation.Tests.Trials;

public class DailyMarginTests
{
    // At γ = 0.8, four donors in nine go to the recipient of half the weight. A margin sends it more, at a cost.
    [Theory]
    [InlineData(PlanSample.UsualSize, 0.999, 1.001)]
    [InlineData(PlanSample.UsualSize + 1, 0.99, 0.998)]
    public void Daily_plans_keep_sampling_margins_only_where_the_service_would(int donors, double least, double most)
    {
        int[] recipients = [0, 1];
        double[] weights = [0.04, 0.02];
        var problem = new MatchingProblem
        {
            Graph = DonationGraph.Of(2, [.. Enumerable.Repeat(new DonorEdges(recipients, weights), donors)]),
            Days = 1,
            K = 1,
            Timing = Timing.Fixed,
            FirstDay = new int[donors],
            Probability = [1, 1],
        };

        var run = Simulator.Run(
            Play.ScenarioOf(problem),
            [new(PolicyName.Priced, Gamma: 0.8)],
            new() { Trials = 1, Replan = Replan.Daily }
        );

        Assert.InRange(run.Results[0].Plan.Objective.Value / (donors * ((5 * 0.04) + (4 * 0.02)) / 9), least, most);
    }
}
