using System.Diagnostics;
using Google.OrTools.LinearSolver;
using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Planning.Paper;

/// <summary>
/// Solves an <see cref="EdgeProgram"/> exactly, by sifting: most edges are far from a donor's best, so the solver gets
/// a few for each slot, and more only where its duals show that one would help. When none would, the solution is
/// optimal.
/// </summary>
internal static class EdgeLp
{
    private const double Tolerance = 1e-7;

    /// <exception cref="TimeoutException">The time limit came before the optimum.</exception>
    public static EdgeSolution Solve(EdgeProgram program, PlanOptions options)
    {
        var clock = Stopwatch.StartNew();
        using var model = EdgeModel.Linear(program);
        foreach (var (slot, variable) in LikelyVariables.Of(program, options.Cancellation))
        {
            model.Add(slot, variable);
        }

        do
        {
            var status = model.Solve(options.TimeLimit - clock.Elapsed, options.Cancellation);
            if (status != Solver.ResultStatus.OPTIMAL || clock.Elapsed > options.TimeLimit)
            {
                throw SolverFailure.Of(status, clock.Elapsed, options);
            }
        } while (AddImproving(program, model));

        var prices = model.RecipientPrices();
        return new EdgeSolution(program, model.Values())
        {
            Binding = [.. program.Constrained.Where(recipient => prices[recipient] > 1 + Tolerance)],
        };
    }

    private static bool AddImproving(EdgeProgram program, EdgeModel model)
    {
        var prices = model.RecipientPrices();
        var slotPrices = model.SlotPrices();
        var added = false;
        for (var slot = 0; slot < program.Slots.Length; slot++)
        {
            var best = -1;
            var bestWorth = slotPrices[slot] + (Tolerance * program.Unit);
            for (var variable = program.Slots[slot].First; variable < program.Slots[slot].End; variable++)
            {
                var worth = program.Variables[variable].Gain * prices[program.Variables[variable].Recipient];
                if (worth > bestWorth && !model.Has(variable))
                {
                    best = variable;
                    bestWorth = worth;
                }
            }

            if (best >= 0)
            {
                model.Add(slot, best);
                added = true;
            }
        }

        return added;
    }
}
