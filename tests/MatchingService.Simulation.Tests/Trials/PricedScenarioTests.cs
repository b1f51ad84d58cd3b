using System.Globalization;
using System.Text.Json.Nodes;
using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Scenarios;
using MatchingService.Simulation.Trials;

namespace MatchingService.Simulation.Tests.Trials;

public class PricedScenarioTests
{
    [Theory]
    [InlineData("two-recipients", 20_000)]
    [InlineData("known", 4000)]
    [InlineData("known-flexible", 4000)]
    [InlineData("town", 300)]
    [InlineData("town-flexible", 300)]
    [InlineData("city", 100)]
    public void The_plan_reaches_the_reference_optimum_and_play_matches_the_plan(string name, int trials)
    {
        var scenario = ScenarioFile.Read(SharedFiles.Require($"scenarios/{name}.json"));
        var reference = JsonNode.Parse(File.ReadAllText(SharedFiles.Require($"scenarios/{name}.expected.json")));
        foreach (var (gamma, figures) in reference["gammas"].AsObject())
        {
            foreach (var mode in Enum.GetValues<FairnessMode>())
            {
                var (attained, bound) = ((double)figures[$"priced{mode}"][0], (double)figures[$"priced{mode}"][1]);

                var plan = Planner.Plan(
                    new PolicySpec(
                        PolicyName.Priced,
                        double.Parse(gamma, CultureInfo.InvariantCulture),
                        Fairness: mode
                    ),
                    scenario.Problem,
                    new PlanOptions()
                );

                Assert.Equal(PlanStatus.Optimal, plan.Report.Status);
                Assert.InRange(plan.Report.Objective, 0.998 * bound, 1.0002 * bound);
                Assert.InRange(plan.Report.Bound, attained * (1 - 1e-7), 1.002 * bound);
                AssertPlayMatches(scenario, plan.Policy, plan.Report.ExpectedWeights, trials);
            }
        }
    }

    [Fact]
    public void Replanning_daily_makes_the_month_that_happens_fair_at_no_cost_in_weight()
    {
        var town = ScenarioFile.Read(SharedFiles.Require("scenarios/town.json"));

        var results = Simulator
            .Run(
                town,
                [new(PolicyName.Priced, 0.9), new(PolicyName.AdaptMatch, 0.9)],
                new SimulationOptions { Trials = 20, Replan = Replan.Daily }
            )
            .Results;

        Assert.InRange(results[0].RealizedProportionality.Value, 0.85, 1);
        Assert.InRange(results[0].Weight / results[1].Weight, 0.995, 1.1);
    }

    /// <summary>
    /// Each recipient's mean weight in play, and the total, is within five standard errors of what is expected.
    /// </summary>
    internal static void AssertPlayMatches(Scenario scenario, Policy policy, double[] expected, int trials)
    {
        var draws = new TrialDraws(scenario.Problem.Probability, new SimulationOptions());
        var played = Enumerable
            .Range(0, trials)
            .Select(number =>
            {
                var trial = new Trial(scenario, draws.Availability(number), draws.PolicySeed(number));
                trial.PlayToEnd(policy);
                return trial.Weights.Append(trial.Weights.Sum()).ToArray();
            })
            .ToList();

        foreach (var (column, planned) in expected.Append(expected.Sum()).Index())
        {
            var mean = played.Average(weights => weights[column]);
            var error = Math.Sqrt(played.Average(weights => Math.Pow(weights[column] - mean, 2)) / trials);
            Assert.Equal(planned, mean, (5 * error) + (1e-3 * planned));
        }
    }
}
