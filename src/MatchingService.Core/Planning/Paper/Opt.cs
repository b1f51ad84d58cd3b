using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Planning.Paper;

/// <summary>
/// OPT(γ): the best γ-proportional matching in hindsight. It must know who will be open, so only the simulator offers
/// it.
/// </summary>
internal static class Opt
{
    public static PreMatchPlan Solve(double gamma, MatchingProblem problem, PlanOptions options)
    {
        if (!Array.TrueForAll(problem.Probability, probability => probability is 0 or 1))
        {
            throw new ArgumentException("it needs to know each recipient's availability on every day");
        }

        var program = EdgeProgram.OfMatches(problem, gamma);
        var found = EdgeMilp.Solve(program, options);
        var solution = new EdgeSolution(program, found.Values);
        var report = solution.ToReport();
        report = report with { Bound = Math.Max(found.Bound, report.Objective) };
        if (!found.IsOptimal)
        {
            var warning =
                $"The search stopped at its time limit of {options.TimeLimit.TotalSeconds:0.###} s; "
                + "the optimum may be as high as the bound.";
            report = report with { Status = PlanStatus.Stopped, Warnings = [warning] };
        }

        return new PreMatchPlan(solution.ToTable((_, _) => 1), report);
    }
}
