using MatchingService.Core.Planning.Priced.Dual;

namespace MatchingService.Core.Planning.Priced.Solver;

/// <summary>Where a search starts.</summary>
/// <param name="unfair">About the best policy within the caps that ignores γ.</param>
/// <param name="warmPrices">An earlier plan's θ.</param>
internal sealed class FirstGuess(Horizon horizon, Solution unfair, double[]? warmPrices)
{
    /// <summary>x = θ − 1 from the earlier plan, where today's constraints allow that sign.</summary>
    /// <param name="ahead">Those of the full who must be filled at any price.</param>
    public double[] Multipliers(FairnessConstraints constraints, HashSet<int> full, HashSet<int> ahead)
    {
        double[] multipliers = [.. unfair.Multipliers];
        var penalty = new MultiplierPenalty(constraints);
        foreach (var recipient in constraints.Recipients)
        {
            var price = warmPrices?[recipient] ?? 1;
            if (double.IsFinite(price) && (constraints.HasCeilingOn(recipient) || price > 1))
            {
                multipliers[recipient] = price - 1;
            }
        }

        // A recipient is filled by a fixed premium. Its slots' prices rise with it until they hold its load.
        foreach (var recipient in full.Where(recipient => horizon.SlotRowsOf(recipient).Length > 0))
        {
            var share = ahead.Contains(recipient)
                ? 1
                : FillingRecipients.PremiumShare(horizon.Problem, recipient, unfair.Weights);
            multipliers[recipient] = share * penalty.Cap(recipient, 1);
            foreach (var row in horizon.SlotRowsOf(recipient))
            {
                multipliers[row] += multipliers[recipient];
            }
        }

        return multipliers;
    }

    /// <summary>The last search's multipliers, with the first ones for the recipients that it left short.</summary>
    public double[] After(Solution last, int[] leftShort, double[] first)
    {
        double[] multipliers = [.. last.Multipliers];
        foreach (var row in leftShort.SelectMany(horizon.SlotRowsOf).Concat(leftShort))
        {
            multipliers[row] = first[row];
        }

        return multipliers;
    }

    public double Level(FairnessConstraints constraints, bool anyIsFilled)
    {
        // H starts halfway between what rand averages and what ignoring fairness does.
        var level = constraints.Recipients.Length > 0 ? (1 + constraints.MeanNormalized(unfair.Weights)) / 2 : 1;
        if (anyIsFilled && constraints.HasCeiling && constraints.Recipients.Length > 0)
        {
            level = FillingRecipients.ExpectedLevel(constraints, horizon.Problem, unfair.Weights);
        }

        return constraints.LeftByDrives < 1 ? constraints.LeftByDrives * 2 / (1 + constraints.Gamma) : level;
    }
}
