using System.Diagnostics;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Synthetic;
using MatchingService.Simulation.Trials;

namespace MatchingService.Benchmarks;

/// <summary>The workload of the paper's appendix, from drawing a city to its last trial. The first city also pays for starting up.</summary>
internal sealed class AuthorsBenchmark : Benchmark
{
    private const double TargetSeconds = 10;

    public override string Name => "authors";

    public override string Summary =>
        "The paper's workload: 500 donors, 10 recipients, 30 days, nadapopt and adaptmatch at 11 values of gamma, 50 trials.";

    public override Task<bool> RunAsync(string[] args)
    {
        PolicySpec[] policies =
        [
            new(PolicyName.Rand),
            new(PolicyName.Max),
            .. new[] { PolicyName.NAdapOpt, PolicyName.AdaptMatch }.SelectMany(name =>
                Enumerable.Range(0, 11).Select(tenths => new PolicySpec(name, tenths / 10.0))
            ),
        ];

        Console.WriteLine($"Target: {TargetSeconds} s for each city. Cores: {Environment.ProcessorCount}.");
        Console.WriteLine($"{"City", -14} {"Edges", 6} {"Seconds", 8} {"CPU s", 7} {"Optimal plans", 14}");
        var reached = true;
        foreach (var city in City.All)
        {
            var (clock, cpuBefore) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
            var scenario = city.Generate(donors: 500, recipients: 10, new GeneratorOptions());
            var plans = Simulator
                .Run(scenario, policies, new SimulationOptions { Trials = 50, Realization = Realization.Fixed })
                .Results.Select(result => result.Plan)
                .OfType<PlanSummary>()
                .ToList();
            var (seconds, cpu) = (
                clock.Elapsed.TotalSeconds,
                (Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds
            );
            var optimal = plans.Count(plan => plan.Status == PlanStatus.Optimal);
            Console.WriteLine(
                $"{city.Title, -14} {scenario.Problem.Graph.EdgeCount, 6} {seconds, 8:0.00} {cpu, 7:0.00} {$"{optimal} of {plans.Count}", 14}"
            );
            reached &= seconds <= TargetSeconds && optimal == plans.Count;
        }

        return Task.FromResult(reached);
    }
}
