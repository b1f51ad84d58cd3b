using MatchingService.Core.Planning;
using MatchingService.Core.Programs;

namespace MatchingService.Core.Policies;

/// <summary>OPT(γ): the best γ-proportional matching in hindsight. It must know who will be open, so only the simulator offers it.</summary>
internal static class Opt
{
    public static (PreMatchTable Table, PlanReport Report) Solve(
        double gamma,
        MatchingProblem problem,
        PlanOptions options
    )
    {
        if (!Array.TrueForAll(problem.Probability, probability => probability is 0 or 1))
        {
            throw new ArgumentException("it needs to know each recipient's availability on every day");
        }

        var program = EdgeProgram.OfMatches(problem, gamma);
        var (values, bound, optimal) = EdgeMilp.Solve(program, options);
        var solution = new EdgeSolution(program, values);
        var report = solution.ToReport();
        return (
            solution.ToTable((_, _) => 1),
            report with
            {
                Bound = Math.Max(bound, report.Objective),
                Status = optimal ? report.Status : PlanStatus.Stopped,
                Warnings = optimal
                    ? report.Warnings
                    :
                    [
                        $"The search stopped at its time limit of {options.TimeLimit.TotalSeconds:0.###} s; the optimum may be as high as the bound.",
                    ],
            }
        );
    }
}
