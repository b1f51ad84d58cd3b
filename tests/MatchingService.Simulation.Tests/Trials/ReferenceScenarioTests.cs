using System.Globalization;
using System.Text.Json;
using MatchingService.Core;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Scenarios;
using MatchingService.Simulation.Trials;

namespace MatchingService.Simulation.Tests.Trials;

/// <summary>Against exact expectations and optima from an independent solver.</summary>
public class ReferenceScenarioTests
{
    [Theory]
    [InlineData("two-recipients", 20_000)]
    [InlineData("known", 5000)]
    [InlineData("known-flexible", 5000)]
    [InlineData("town", 300)]
    [InlineData("town-flexible", 300)]
    [InlineData("city", 40)]
    public void Normalization_objectives_and_weights_agree(string name, int trials)
    {
        var scenario = ScenarioFile.Read(SharedFiles.Require($"scenarios/{name}.json"));
        using var document = JsonDocument.Parse(
            File.ReadAllText(SharedFiles.Require($"scenarios/{name}.expected.json"))
        );
        var root = document.RootElement;
        var expected = new Dictionary<PolicySpec, double>
        {
            [new(PolicyName.Rand)] = root.GetProperty("randWeight").GetDouble(),
            [new(PolicyName.Max)] = root.GetProperty("maxWeight").GetDouble(),
        };
        foreach (var gamma in root.GetProperty("gammas").EnumerateObject())
        {
            foreach (var policy in Enum.GetValues<PolicyName>())
            {
                if (
                    gamma.Value.TryGetProperty($"{policy.ToText()}Objective", out var figure)
                    || gamma.Value.TryGetProperty($"{policy.ToText()}Weight", out figure)
                )
                {
                    expected[new(policy, double.Parse(gamma.Name, CultureInfo.InvariantCulture))] = figure.GetDouble();
                }
            }
        }

        var run = Simulator.Run(scenario, [.. expected.Keys], new SimulationOptions { Trials = trials });

        Assert.All(scenario.RecipientIds.Zip(run.Normalization), pair =>
            Assert.Equal(root.GetProperty("normalization").GetProperty(pair.First).GetDouble(), pair.Second, 1e-6)
        );
        Assert.Contains(run.Results, result => result.Spec.Name == PolicyName.NAdapLp);
        Assert.All(run.Results, result =>
        {
            var figure = expected[result.Spec];
            Assert.Equal(result.Spec.IsMyopic ? null : PlanStatus.Optimal, result.Plan?.Status);
            if (result.Spec.Name is PolicyName.NAdapLp or PolicyName.NAdapOpt or PolicyName.Opt)
            {
                Assert.Equal(figure, result.Plan.Objective.Value, 1e-4);
            }

            // What adaptmatch adds depends on which of several optimal solutions it starts from.
            var allowance = result.Spec.Name == PolicyName.AdaptMatch ? 0.01 * figure : 1e-6;
            Assert.Equal(
                figure * (result.Plan?.Alpha ?? 1),
                result.Weight,
                (4 * result.WeightStandardError.Value) + allowance
            );
        });
    }
}
