using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning;
using MatchingService.Core.Policies;

namespace MatchingService.Simulation.Tests;

public class PricedPropertyTests
{
    [Fact]
    public void It_is_at_least_as_good_as_adaptmatch_at_the_Gamma_that_adaptmatch_reaches()
    {
        for (var seed = 0; seed < 16; seed++)
        {
            var scenario = Village(seed, Timing.Fixed);
            var adaptMatch = Simulator.Run(scenario, [new(PolicyName.AdaptMatch, 0.4 + (0.2 * (seed % 4)))], new SimulationOptions { Trials = 2000 }).Results[0];

            var priced = Planner.Plan(new PolicySpec(PolicyName.Priced, adaptMatch.Fairness.Value.Proportionality), scenario.Problem, new PlanOptions()).Report;

            Assert.Equal(PlanStatus.Optimal, priced.Status);
            Assert.InRange(priced.Objective, (0.999 * adaptMatch.Weight) - (3 * adaptMatch.WeightStandardError.Value), double.MaxValue);
        }
    }

    [Fact]
    public void Play_matches_the_plan_under_both_timings_with_ties_and_with_weights_that_change_by_day()
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var scenario = Village(seed, seed < 6 ? Timing.Fixed : Timing.Flexible);

            PricedScenarioTests.AssertPlayMatches(scenario, Planner.Plan(new PolicySpec(PolicyName.Priced, 0.9), scenario.Problem, new PlanOptions()), trials: 1500);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Replanning_daily_is_fairer_in_the_period_that_happens_than_planning_once(bool flexible)
    {
        var scenario = Village(seed: 1, flexible ? Timing.Flexible : Timing.Fixed);
        double Realized(Replan replan) =>
            Simulator.Run(scenario, [new(PolicyName.Priced, 0.9)], new SimulationOptions { Trials = 30, Replan = replan }).Results[0].RealizedProportionality.Value;

        Assert.InRange(Realized(Replan.Daily) - Realized(Replan.Never), 0.1, 1);
    }

    /// <summary>30 donors and 4 recipients over 9 days. Even seeds tie the weights, and every third changes them by day.</summary>
    private static Scenario Village(int seed, Timing timing)
    {
        const int Donors = 30, Recipients = 4, Days = 9;
        var (random, weightDays) = (new Random(seed), seed % 3 == 2 ? Days : 1);
        int[] edges = [.. Enumerable.Range(0, Donors).SelectMany(_ => Enumerable.Range(0, Recipients).OrderBy(_ => random.Next()).Take(3))];
        double[] weights = [.. Enumerable.Repeat(edges, weightDays).SelectMany(day => day)
            .Select(recipient => 0.01 * (seed % 2 == 0 ? random.Next(1, 3) + (recipient / 2) : (1 + recipient) * (0.2 + random.NextDouble())))];
        var problem = new MatchingProblem
        {
            Graph = new DonationGraph(Recipients, [.. Enumerable.Range(0, Donors + 1).Select(donor => 3 * donor)], edges, weights, weightDays),
            Days = Days,
            K = 3,
            Timing = timing,
            FirstDay = [.. Enumerable.Range(0, Donors).Select(donor => donor % 3)],
            Probability = [.. Enumerable.Range(0, Days * Recipients).Select(cell => cell % 2 == 0 ? 1 : 0.1 + (0.4 * random.Next(3)))],
        };
        return new Scenario($"village {seed}", problem, ["a", "b", "c", "d"]);
    }
}
