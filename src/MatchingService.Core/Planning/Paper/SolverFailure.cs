using Google.OrTools.LinearSolver;
using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Planning.Paper;

internal static class SolverFailure
{
    /// <summary>
    /// Why a solver gave no answer. Its status does not tell a time limit from a fault, and its clock may run a little
    /// ahead of ours.
    /// </summary>
    public static Exception Of(Solver.ResultStatus status, TimeSpan elapsed, PlanOptions options) =>
        elapsed.TotalSeconds >= 0.8 * options.TimeLimit.TotalSeconds
            ? new TimeoutException($"the solver reached its time limit of {options.TimeLimit.TotalSeconds:0.###} s")
            : new InvalidOperationException($"the solver ended with the status {status}");
}
