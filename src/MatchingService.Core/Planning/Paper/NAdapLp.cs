using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Planning.Paper;

/// <summary>
/// NAdapLP, and NAdapLP_Rate under flexible timing. It pre-matches edge e on day t with chance α x*_et / (β_ut p_vt),
/// so the edge is matched with chance α x*_et. β_ut, the chance that the donor is free, is 1 under fixed timing.
/// </summary>
internal static class NAdapLp
{
    public static PreMatchPlan Solve(double gamma, Alpha? asked, MatchingProblem problem, PlanOptions options)
    {
        var program = EdgeProgram.OfMatches(problem, gamma);
        var solution = EdgeLp.Solve(program, options);
        double OverP(int variable) => solution.Values[variable] / program.Variables[variable].Limit;

        // A slot's chances sum to at most 1 when α Σ x/p ≤ β = 1 − α × recent.
        var recent = MatchedRecently(solution);
        var loads = program.Slots.Select((slot, index) => solution.InUse(slot).Sum(OverP) + recent[index]);
        var largest = 1 / loads.Append(1).Max();
        var maxDegree = Enumerable.Range(0, problem.Graph.DonorCount).Select(problem.Graph.Degree).Append(0).Max();
        var wanted = asked?.For(maxDegree) ?? largest;
        var lowered = wanted > largest * (1 + 1e-7);
        var alpha = lowered ? largest : wanted;

        var table = solution.ToTable(
            (slot, variable) => alpha * OverP(variable) / Math.Max(1e-12, 1 - (alpha * recent[slot]))
        );
        var report = solution.ToReport(alpha) with { Alpha = alpha, AlphaWasLowered = lowered };
        if (lowered)
        {
            var warning =
                $"alpha {asked} is too large for this plan, "
                + $"so the largest valid one, {Alpha.RoundDown(largest)}, is used.";
            report = report with { Warnings = [warning, .. report.Warnings] };
        }

        return new PreMatchPlan(table, report);
    }

    // For each slot, Σ x* over the donor's previous K − 1 days. Those matches exclude each other, so β needs no
    // simulation.
    private static double[] MatchedRecently(EdgeSolution solution)
    {
        var slots = solution.Program.Slots;
        var recent = new double[slots.Length];
        foreach (var (index, slot) in slots.Index())
        {
            var matched = solution.InUse(slot).Sum(variable => solution.Values[variable]);
            var freeAgain = slot.Day + solution.Program.Problem.GapOf(slot.Donor);
            for (
                var later = index + 1;
                later < slots.Length && slots[later].Donor == slot.Donor && slots[later].Day < freeAgain;
                later++
            )
            {
                recent[later] += matched;
            }
        }

        return recent;
    }
}
