using MatchingService.Core.Fairness;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Planning.Paper;

/// <summary>A value for each variable of a program, and what a plan needs from it.</summary>
internal sealed record EdgeSolution(EdgeProgram Program, double[] Values)
{
    private const double Tolerance = 1e-5;

    /// <summary>The recipients that are given weight at a cost to the objective, to lift them to γH.</summary>
    public int[] Binding { get; init; } = [];

    /// <param name="chance">The chance of a pre-match, given the indices of its slot and its variable.</param>
    public PreMatchTable ToTable(Func<int, int, double> chance)
    {
        var byDonor = new List<PreMatch>?[Program.Problem.Graph.DonorCount];
        foreach (var (index, slot) in Program.Slots.Index())
        {
            var preMatches = byDonor[slot.Donor] ??= [];
            foreach (var variable in InUse(slot))
            {
                var recipient = Program.Variables[variable].Recipient;
                preMatches.Add(new PreMatch(slot.Day, recipient, Math.Min(1, chance(index, variable))));
            }
        }

        return new PreMatchTable([.. byDonor.Select(preMatches => preMatches?.ToArray() ?? [])]);
    }

    public IEnumerable<int> InUse(Slot slot) =>
        Enumerable.Range(slot.First, slot.End - slot.First).Where(variable => Values[variable] > 0);

    /// <summary>
    /// The report of an optimal solution that is played at a scale of <paramref name="alpha"/>. The planner adds the
    /// time.
    /// </summary>
    public PlanReport ToReport(double alpha = 1)
    {
        var objective = Program.Objective(Values);
        var normalization = Program.Problem.Normalization;
        var weights = Program.ExpectedWeights(Values, alpha);
        var report = new PlanReport(PlanStatus.Optimal, objective, objective, Seconds: 0)
        {
            ExpectedWeights = weights,
            Binding = Binding,
            Warnings =
                objective == 0 && Values.Length > 0
                    ? [$"Only the empty matching meets gamma {Program.Gamma}, so nobody is pre-matched."]
                    : [],
        };
        if (
            FairnessScore.Of(weights, normalization) is not { } reached
            || reached.Proportionality > Program.Gamma - Tolerance
        )
        {
            return report;
        }

        return report with
        {
            Status = PlanStatus.Unreachable,
            WorstViolation = Program.Gamma - reached.Proportionality,
            Binding =
            [
                .. Program.Constrained.Where(recipient =>
                    weights[recipient] / normalization[recipient] < reached.Floor + Tolerance
                ),
            ],
            Warnings =
            [
                "After the period's earlier days, the plan reaches a proportionality of "
                    + $"{reached.Proportionality:0.###}, not {Program.Gamma}.",
            ],
        };
    }
}
