using System.Diagnostics;
using Google.OrTools.LinearSolver;
using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Planning.Paper;

/// <summary>
/// Solves an <see cref="EdgeProgram"/> in whole numbers, to within 0.01% of its bound or until the time limit.
/// </summary>
internal static class EdgeMilp
{
    /// <exception cref="TimeoutException">The time limit came before any solution.</exception>
    public static MilpResult Solve(EdgeProgram program, PlanOptions options)
    {
        var clock = Stopwatch.StartNew();
        using var model = EdgeModel.WholeNumbers(program);
        foreach (var (index, slot) in program.Slots.Index())
        {
            for (var variable = slot.First; variable < slot.End; variable++)
            {
                model.Add(index, variable);
            }
        }

        var status = model.Solve(options.TimeLimit - clock.Elapsed, options.Cancellation);
        if (status is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE))
        {
            throw SolverFailure.Of(status, clock.Elapsed, options);
        }

        // A search that stops before its first relaxation has an infinite bound of its own.
        var bestOfEverySlot = program.Slots.Sum(slot =>
            program.Variables[slot.First..slot.End].Max(variable => variable.Gain)
        );
        var bound = Math.Min(model.BestBound, bestOfEverySlot);
        return new MilpResult(model.Values(), bound, status == Solver.ResultStatus.OPTIMAL);
    }
}

/// <summary>The best solution found, and an upper bound on the objective of any other.</summary>
internal sealed record MilpResult(double[] Values, double Bound, bool IsOptimal);
