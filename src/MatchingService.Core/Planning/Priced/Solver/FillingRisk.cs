using MatchingService.Core.Fairness;
using MatchingService.Core.Planning.Priced.Dual;

namespace MatchingService.Core.Planning.Priced.Solver;

/// <summary>
/// A bank that is filled past H, and then ends short of full, puts γ out of reach for everyone. A large plan only
/// estimates who will fill, and among hundreds of banks some would fail. So it starts no bank on that road.
/// </summary>
internal static class FillingRisk
{
    /// <summary>Takes the banks whose slots reach past H out of the full, and adds those that have no way back.</summary>
    /// <param name="constraints">With nobody set aside as full.</param>
    /// <param name="weights">Y under the best policy that ignores γ.</param>
    /// <returns>Those that were added or kept because they are too far ahead already. They must be filled at any price.</returns>
    public static HashSet<int> Limit(
        HashSet<int> full,
        FairnessConstraints constraints,
        Horizon horizon,
        double[] weights
    )
    {
        var problem = horizon.Problem;
        if (
            !horizon.IsLarge
            || problem.Calendar is not { } calendar
            || !constraints.HasCeiling
            || constraints.Recipients.Length == 0
        )
        {
            return [];
        }

        var level = FillingRecipients.ExpectedLevel(constraints, problem, weights);
        HashSet<int> ahead = [];
        foreach (
            var bank in constraints.LevelSetters.Where(bank =>
                constraints.HasCeilingOn(bank) && !problem.Fills(bank, 0)
            )
        )
        {
            var room = calendar.WeightToFill(bank);
            var ceiling = (level * constraints.Owed[bank]) - constraints.HeadStart[bank];
            if (ceiling < 0 && problem.Fills(bank, Math.Min(room, constraints.Limits.MaxWeight[bank])))
            {
                ahead.Add(bank);
            }
            else if (room > ceiling)
            {
                full.Remove(bank);
            }
        }

        full.UnionWith(ahead);
        return ahead;
    }
}
