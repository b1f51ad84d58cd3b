using System.Diagnostics;
using Google.OrTools.ModelBuilder;
using MatchingService.Core.Fairness;
using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Paper;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Scenarios;
using MatchingService.Simulation.Synthetic;

namespace MatchingService.Benchmarks;

/// <summary>Sets <c>priced</c>'s first plan, compiling included, against exact solves of the edge LP.</summary>
internal sealed class PricedBenchmark : Benchmark
{
    private const double Gamma = 0.8;
    private const double Target = 5;

    public override string Name => "priced";

    public override string Summary =>
        "Planning priced against the edge LP, in HiGHS and by sifting, at gamma 0.8, "
        + "on a scenario file or else ../shared/scenarios/city.json.";

    public override Task<bool> RunAsync(string[] args)
    {
        var path = args.FirstOrDefault() ?? Repository.PathOf("../shared/scenarios/city.json");
        var scenario =
            args.Length > 0 || File.Exists(path)
                ? ScenarioFile.Read(path)
                : City.All[0].Generate(donors: 1000, recipients: 100, new GeneratorOptions());
        var problem = scenario.Problem;
        if (problem.Timing != Core.Timing.Fixed)
        {
            Console.Error.WriteLine("This benchmark takes a scenario with fixed timing.");
            return Task.FromResult(false);
        }

        Console.WriteLine(
            $"{scenario.Name}: {problem.Graph.DonorCount} donors, "
                + $"{problem.Graph.RecipientCount} recipients, {Environment.ProcessorCount} cores"
        );
        var spec = new PolicySpec(PolicyName.Priced, Gamma);
        var (first, second) = (
            Measure(() => Planner.Plan(spec, problem, new PlanOptions()).Report),
            Measure(() => Planner.Plan(spec, problem, new PlanOptions()).Report)
        );
        var model = EdgeLp(EdgeProgram.OfMatches(problem, Gamma));
        var solver = new Solver("highs");
        solver.SetSolverSpecificParameters("solver=ipm");
        var highs = Measure(() => solver.Solve(model));

        // The same LP by our own sifting, which is the fastest exact method that we have. The first solve warms it up.
        EdgeSolution Sift() =>
            Core.Planning.Paper.EdgeLp.Solve(
                EdgeProgram.OfMatches(problem, Gamma),
                new PlanOptions { TimeLimit = TimeSpan.FromHours(1) }
            );
        Sift();
        var sifted = Measure(Sift);

        Console.WriteLine($"{"Planner", -20} {"Seconds", 8} {"CPU s", 7} {"Objective", 10}  Status");
        Console.WriteLine(
            $"{"Edge LP, HiGHS ipm", -20} {highs.Seconds, 8:0.00} {highs.Cpu, 7:0.00} "
                + $"{solver.ObjectiveValue, 10:0.000}  {highs.Result}"
        );
        var siftedObjective = sifted.Result.ToReport().Objective;
        Console.WriteLine(
            $"{"Edge LP, sifted GLOP", -20} {sifted.Seconds, 8:0.00} {sifted.Cpu, 7:0.00} {siftedObjective, 10:0.000}"
        );
        foreach (var (label, run) in new[] { ("priced, first plan", first), ("priced, second plan", second) })
        {
            Console.WriteLine(
                $"{label, -20} {run.Seconds, 8:0.00} {run.Cpu, 7:0.00} {run.Result.Objective, 10:0.000}  "
                    + $"{run.Result.Status}, bound {run.Result.Bound:0.000}"
            );
        }

        var ratio = highs.Seconds / first.Seconds;
        Console.WriteLine(
            $"A first plan is {ratio:0.0} times as fast as HiGHS (target: {Target}, aim: 20), "
                + $"and {sifted.Seconds / first.Seconds:0.0} times as fast as sifting."
        );
        Console.WriteLine($"By CPU time, those are {highs.Cpu / first.Cpu:0.0} and {sifted.Cpu / first.Cpu:0.0}.");
        Console.WriteLine("The edge LP is a relaxation, so no policy need reach its objective.");
        var (rand, max) = (Normalization.Exact(problem).Sum(), ExpectedWeights.OfMax(problem).Sum());
        Console.WriteLine(
            $"priced expects {first.Result.Objective / max:P1} of max's weight, "
                + $"and {first.Result.Objective / rand:0.00} times rand's."
        );
        return Task.FromResult(
            ratio >= Target && first.Result.Status == PlanStatus.Optimal && highs.Result == SolveStatus.OPTIMAL
        );
    }

    private static (T Result, double Seconds, double Cpu) Measure<T>(Func<T> work)
    {
        var (clock, cpuBefore) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        return (work(), clock.Elapsed.TotalSeconds, (Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds);
    }

    private static Model EdgeLp(EdgeProgram program)
    {
        var model = new Model();
        var shares = program.Problem.Normalization.Select(_ => LinearExpr.NewBuilder()).ToArray();
        var total = LinearExpr.NewBuilder();
        foreach (var slot in program.Slots)
        {
            var notifications = LinearExpr.NewBuilder();
            foreach (var (recipient, gain, limit) in program.Variables[slot.First..slot.End])
            {
                var matched = model.NewNumVar(0, limit, "");
                notifications.Add(matched);
                total.AddTerm(matched, gain);
                shares[recipient].AddTerm(matched, gain / program.Problem.Normalization[recipient]);
            }

            model.Add(notifications <= 1);
        }

        var level = model.NewNumVar(0, double.PositiveInfinity, "");
        foreach (var recipient in program.Constrained)
        {
            var normalized = model.NewNumVar(0, double.PositiveInfinity, "");
            model.Add(shares[recipient] == normalized);
            model.Add(normalized <= level);
            model.Add(normalized >= Gamma * level);
        }

        model.Maximize(total);
        return model;
    }
}
