using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Scenarios;
using MatchingService.Simulation.Trials;

namespace MatchingService.Simulation.Tests.Trials;

internal static class Play
{
    /// <summary>The policies that can play a problem which has no distances.</summary>
    public static IEnumerable<PolicyName> WithoutDistances => Enum.GetValues<PolicyName>().Except([PolicyName.Usual]);

    public static Scenario ScenarioOf(MatchingProblem problem) =>
        new("test", problem, [.. Enumerable.Range(0, problem.Graph.RecipientCount).Select(index => $"r{index}")]);

    public static IReadOnlyList<PolicyResult> Results(
        MatchingProblem problem,
        int trials,
        params PolicySpec[] policies
    ) => Simulator.Run(ScenarioOf(problem), policies, new SimulationOptions { Trials = trials }).Results;

    /// <summary>Each trial's availability, weights and notifications.</summary>
    public static IEnumerable<(double[] Open, double[] Weights, List<(int Donor, int Day, int Recipient)> Sent)> Trials(
        MatchingProblem problem,
        Policy policy,
        int trials
    )
    {
        var (scenario, draws) = (ScenarioOf(problem), new TrialDraws(problem.Probability, new SimulationOptions()));
        for (var number = 0; number < trials; number++)
        {
            var (open, sent) = (draws.Availability(number), new List<(int, int, int)>());
            var trial = new Trial(scenario, open, draws.PolicySeed(number))
            {
                Notified = (donor, day, recipient) => sent.Add((donor, day, recipient)),
            };
            trial.PlayToEnd(policy);
            yield return (open, trial.Weights, sent);
        }
    }
}
