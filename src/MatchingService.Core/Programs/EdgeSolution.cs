using MatchingService.Core.Fairness;
using MatchingService.Core.Planning;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Programs;

/// <summary>A value for each variable of a program, and what a plan needs from it.</summary>
internal sealed record EdgeSolution(EdgeProgram Program, double[] Values)
{
    private const double Tolerance = 1e-5;

    /// <summary>The recipients that are given weight at a cost to the objective, to lift them to γH.</summary>
    public int[] Binding { get; init; } = [];

    /// <param name="chance">The chance of a pre-match, from the slot's index and a variable's that is in use.</param>
    public PreMatchTable ToTable(Func<int, int, double> chance)
    {
        var byDonor = Program
            .Slots.SelectMany(
                (slot, index) =>
                    InUse(slot)
                        .Select(variable =>
                            (
                                slot.Donor,
                                PreMatch: new PreMatch(
                                    slot.Day,
                                    Program.Variables[variable].Recipient,
                                    Math.Min(1, chance(index, variable))
                                )
                            )
                        )
            )
            .ToLookup(entry => entry.Donor, entry => entry.PreMatch);
        return new PreMatchTable([
            .. Enumerable.Range(0, Program.Problem.Graph.DonorCount).Select(donor => byDonor[donor].ToArray()),
        ]);
    }

    public IEnumerable<int> InUse(Slot slot) =>
        Enumerable.Range(slot.First, slot.End - slot.First).Where(variable => Values[variable] > 0);

    /// <summary>The report of an optimal solution that is played at a scale of <paramref name="alpha"/>. The planner adds the time.</summary>
    public PlanReport ToReport(double alpha = 1)
    {
        var (objective, normalization) = (Program.Objective(Values), Program.Problem.Normalization);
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
                $"After the period's earlier days, the plan reaches a proportionality of {reached.Proportionality:0.###}, not {Program.Gamma}.",
            ],
        };
    }
}
