using Google.OrTools.LinearSolver;
using MatchingService.Core.Planning;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Planning.Paper;

public class EdgeProgramTests
{
    [Theory]
    [InlineData("NAdapLp", "Fixed")]
    [InlineData("NAdapLp", "Flexible")]
    [InlineData("NAdapOpt", "Fixed")]
    public void Sifting_reaches_the_optimum_of_the_program_as_the_paper_writes_it(string policy, string timing)
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var spec = new PolicySpec(Enum.Parse<PolicyName>(policy), seed % 5 / 4.0);
            var problem = SmallProblems.Draw(seed, Enum.Parse<Timing>(timing), donors: 12, recipients: 5);

            var report = Planner.Plan(spec, problem, new()).Report;

            Assert.Equal(PlanStatus.Optimal, report.Status);
            Assert.Equal(SolveInFull(spec, problem), report.Objective, 1e-7);
        }
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void The_scale_of_the_weights_does_not_matter(double scale)
    {
        var problem = SmallProblems.Draw(5, Timing.Fixed, donors: 12, recipients: 5);
        var scaled = problem with
        {
            Multiplicity = [.. problem.FirstDay.Select(_ => scale)],
            Normalization = [.. problem.Normalization.Select(m => m * scale)],
        };
        var spec = new PolicySpec(PolicyName.NAdapOpt, 0.9);

        Assert.Equal(
            Planner.Plan(spec, problem, new()).Report.Objective,
            Planner.Plan(spec, scaled, new()).Report.Objective / scale,
            1e-7
        );
    }

    [Fact]
    public void Opt_finds_the_best_of_all_proportional_matchings()
    {
        for (var seed = 0; seed < 15; seed++)
        {
            var random = new Random(seed);
            double[][] weights =
            [
                .. Enumerable
                    .Range(0, 6)
                    .Select(_ => new[] { random.NextDouble(), random.NextDouble(), random.NextDouble() }),
            ];
            var problem = SmallProblems.OneDay([1, 1, 1], weights);

            // Each donor is two bits: a recipient, or 3 for none.
            var best = Enumerable
                .Range(0, 1 << 12)
                .Select(matching =>
                    Enumerable
                        .Range(0, 3)
                        .Select(v =>
                            Enumerable.Range(0, 6).Sum(u => ((matching >> (2 * u)) & 3) == v ? weights[u][v] : 0)
                        )
                        .ToArray()
                )
                .Where(totals =>
                    totals.Zip(problem.Normalization, (y, m) => y / m).ToArray() is var shares
                    && shares.Min() >= 0.7 * shares.Max()
                )
                .Max(totals => totals.Sum());

            Assert.Equal(best, Planner.Plan(new(PolicyName.Opt, 0.7), problem, new()).Report.Objective, 1e-4 * best);
        }
    }

    // Every variable at once, a row for each pair of recipients, and a row for every window of K days.
    private static double SolveInFull(PolicySpec spec, MatchingProblem problem)
    {
        using var solver = Solver.CreateSolver("GLOP");
        var edges = new List<(int Donor, int Day, int Recipient, Variable Variable, double Gain)>();
        for (var donor = 0; donor < problem.Graph.DonorCount; donor++)
        {
            for (var day = problem.FirstDay[donor]; day < problem.Days; day += problem.DayStep)
            {
                foreach (
                    var (recipient, weight) in problem
                        .Graph.Recipients(donor)
                        .ToArray()
                        .Zip(problem.Graph.Weights(donor, day).ToArray())
                )
                {
                    var p = problem.ProbabilityOn(day)[recipient];
                    var (limit, gain) = spec.Name == PolicyName.NAdapLp ? (p, weight) : (1, p * weight);
                    edges.Add((donor, day, recipient, solver.MakeNumVar(0, limit, ""), gain));
                }
            }
        }

        foreach (var (donor, day) in edges.Select(edge => (edge.Donor, edge.Day)).Distinct())
        {
            solver.Add(
                edges
                    .Where(edge => edge.Donor == donor && edge.Day <= day && edge.Day > day - problem.K)
                    .Select(edge => edge.Variable)
                    .ToArray()
                    .Sum() <= 1
            );
        }

        var shares = edges
            .Where(edge => problem.Normalization[edge.Recipient] > 0)
            .GroupBy(edge => edge.Recipient)
            .Select(own =>
                own.Select(edge => edge.Variable * (edge.Gain / problem.Normalization[own.Key])).ToArray().Sum()
            )
            .ToList();
        shares.ForEach(share => shares.ForEach(other => solver.Add(spec.Gamma * share <= other)));
        solver.Maximize(edges.Select(edge => edge.Variable * edge.Gain).ToArray().Sum());
        Assert.Equal(Solver.ResultStatus.OPTIMAL, solver.Solve());
        return solver.Objective().Value();
    }
}
