using MatchingService.Core;
using MatchingService.Core.Fairness;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Scenarios;
using MatchingService.Simulation.Trials;

namespace MatchingService.Simulation.Tests.Trials;

public class PricedPropertyTests
{
    [Fact]
    public void It_is_at_least_as_good_as_adaptmatch_at_the_Gamma_that_adaptmatch_reaches()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var scenario = Village(seed, Timing.Fixed);
            var (_, adaptMatch) = AdaptMatch(scenario.Problem, gamma: seed % 5 / 4.0);
            var reached = FairnessScore.Of(adaptMatch, scenario.Problem.Normalization).Value.Proportionality;

            var priced = Planner
                .Plan(new PolicySpec(PolicyName.Priced, reached), scenario.Problem, new PlanOptions())
                .Report;

            Assert.Equal(PlanStatus.Optimal, priced.Status);
            Assert.InRange(priced.Objective, 0.999 * adaptMatch.Sum(), double.MaxValue);
            Assert.InRange(priced.Bound, (1 - 1e-6) * adaptMatch.Sum(), double.MaxValue);
        }
    }

    [Fact]
    public void Play_matches_the_plan_under_both_timings_with_ties_and_with_weights_that_change_by_day()
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var scenario = Village(seed, seed < 6 ? Timing.Fixed : Timing.Flexible);

            var plan = Planner.Plan(new PolicySpec(PolicyName.Priced, 0.9), scenario.Problem, new PlanOptions());

            PricedScenarioTests.AssertPlayMatches(scenario, plan.Policy, plan.Report.ExpectedWeights, trials: 1500);
        }
    }

    [Fact]
    public void The_exact_weights_of_max_and_adaptmatch_match_their_play()
    {
        for (var seed = 0; seed < 6; seed++)
        {
            var (scenario, flexible) = (Village(seed, Timing.Fixed), Village(seed, Timing.Flexible));
            var (policy, weights) = AdaptMatch(scenario.Problem, gamma: 0.6);

            PricedScenarioTests.AssertPlayMatches(scenario, policy, weights, trials: 1500);
            PricedScenarioTests.AssertPlayMatches(
                flexible,
                new Max(),
                ExpectedWeights.OfMax(flexible.Problem),
                trials: 1500
            );
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Replanning_daily_is_fairer_in_the_period_that_happens_than_planning_once(bool flexible)
    {
        var scenario = Village(seed: 1, flexible ? Timing.Flexible : Timing.Fixed);
        double Realized(Replan replan) =>
            Simulator
                .Run(scenario, [new(PolicyName.Priced, 0.9)], new SimulationOptions { Trials = 30, Replan = replan })
                .Results[0]
                .RealizedProportionality.Value;

        Assert.InRange(Realized(Replan.Daily) - Realized(Replan.Never), 0.1, 1);
    }

    private static (Policy Policy, double[] Weights) AdaptMatch(MatchingProblem problem, double gamma)
    {
        var plan = Planner.Plan(new PolicySpec(PolicyName.AdaptMatch, gamma), problem, new PlanOptions());
        return (plan.Policy, ExpectedWeights.OfAdaptMatch(problem, plan.PreMatches, gamma));
    }

    /// <summary>
    /// 30 donors and 4 recipients over 9 days. Even seeds tie the weights, every third changes them by day, and every
    /// fourth has nobody always open.
    /// </summary>
    private static Scenario Village(int seed, Timing timing)
    {
        const int Donors = 30,
            Recipients = 4,
            Days = 9;
        var (random, weightDays) = (new Random(seed), seed % 3 == 2 ? Days : 1);
        int[] edges =
        [
            .. Enumerable
                .Range(0, Donors)
                .SelectMany(_ => Enumerable.Range(0, Recipients).OrderBy(_ => random.Next()).Take(3)),
        ];
        double[] weights =
        [
            .. Enumerable
                .Repeat(edges, weightDays)
                .SelectMany(day => day)
                .Select(recipient =>
                    0.01
                    * (
                        seed % 2 == 0
                            ? random.Next(1, 3) + (recipient / 2)
                            : (1 + recipient) * (0.2 + random.NextDouble())
                    )
                ),
        ];
        var problem = new MatchingProblem
        {
            Graph = new DonationGraph(
                Recipients,
                [.. Enumerable.Range(0, Donors + 1).Select(donor => 3 * donor)],
                edges,
                weights,
                weightDays
            ),
            Days = Days,
            K = 3,
            Timing = timing,
            FirstDay = [.. Enumerable.Range(0, Donors).Select(donor => donor % 3)],
            Probability =
            [
                .. Enumerable
                    .Range(0, Days * Recipients)
                    .Select(cell => cell % 2 == 0 && seed % 4 != 3 ? 1 : 0.1 + (0.4 * random.Next(3))),
            ],
        };
        return new Scenario($"village {seed}", problem, ["a", "b", "c", "d"]);
    }
}
