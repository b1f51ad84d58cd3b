using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Planning.Paper;

/// <summary>
/// The best non-adaptive policy that is γ-proportional in expectation: it pre-matches edge e on day t with chance
/// y*_et.
/// </summary>
internal static class NAdapOpt
{
    public static PreMatchPlan Solve(double gamma, MatchingProblem problem, PlanOptions options)
    {
        var solution = EdgeLp.Solve(EdgeProgram.OfPreMatches(problem, gamma), options);
        return new PreMatchPlan(solution.ToTable((_, variable) => solution.Values[variable]), solution.ToReport());
    }
}
