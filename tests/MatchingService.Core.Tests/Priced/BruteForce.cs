using Google.OrTools.LinearSolver;
using MatchingService.Core.Planning;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Priced;

/// <summary>
/// The best of all policies, by a linear program with a variable for each donor, day, set of open recipients and
/// choice.
/// </summary>
internal static class BruteForce
{
    /// <returns>Null where no policy meets γ at a level of <paramref name="leastLevel"/> or more.</returns>
    public static double? Optimum(MatchingProblem problem, double gamma, FairnessMode mode, double leastLevel = 0)
    {
        using var solver = Solver.CreateSolver("GLOP");
        var level =
            mode == FairnessMode.Floor
                ? solver.MakeNumVar(1, 1, "")
                : solver.MakeNumVar(leastLevel, double.PositiveInfinity, "");
        var received = problem.Normalization.Select(_ => new LinearExpr()).ToArray();
        for (var donor = 0; donor < problem.Graph.DonorCount; donor++)
        {
            AddDonor(solver, problem, donor, received);
        }

        foreach (
            var recipient in Enumerable
                .Range(0, received.Length)
                .Where(recipient => problem.Normalization[recipient] > 0)
        )
        {
            var normalized =
                (received[recipient] + (problem.HeadStart?[recipient] ?? 0)) / problem.Normalization[recipient];
            solver.Add(normalized >= gamma * level);
            if (mode == FairnessMode.Proportional)
            {
                solver.Add(normalized <= level);
            }
        }

        solver.Maximize(received.Sum());
        var status = solver.Solve();
        Assert.Contains(status, new[] { Solver.ResultStatus.OPTIMAL, Solver.ResultStatus.INFEASIBLE });
        return status == Solver.ResultStatus.OPTIMAL ? solver.Objective().Value() : null;
    }

    private static void AddDonor(Solver solver, MatchingProblem problem, int donor, LinearExpr[] received)
    {
        var free = Enumerable
            .Range(0, problem.Days + problem.K)
            .Select(day => new LinearExpr() + (day == problem.FirstDay[donor] ? 1 : 0))
            .ToArray();
        for (var day = problem.FirstDay[donor]; day < problem.Days; day += problem.DayStep)
        {
            foreach (var (open, chance) in problem.Outcomes(donor, day))
            {
                var idle = solver.MakeNumVar(0, open == 0 || problem.Timing == Timing.Flexible ? 1 : 0, "");
                LinearExpr notified = new();
                foreach (
                    var edge in Enumerable.Range(0, problem.Graph.Degree(donor)).Where(edge => (open >> edge & 1) == 1)
                )
                {
                    var choice = solver.MakeNumVar(0, 1, "");
                    received[problem.Graph.Recipients(donor)[edge]] +=
                        choice * (chance * problem.Graph.Weights(donor, day)[edge]);
                    notified += choice;
                }

                solver.Add(notified + idle == free[day]);
                free[day + problem.K] += notified * chance;
                free[day + problem.DayStep] += idle * chance;
            }
        }
    }
}
