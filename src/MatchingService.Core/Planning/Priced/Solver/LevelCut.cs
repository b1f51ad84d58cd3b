using MatchingService.Core.Planning.Priced.Dual;

namespace MatchingService.Core.Planning.Priced.Solver;

/// <summary>
/// One small bank's margin is worth less than a higher H for thousands, so a search spends it. Under flexible timing
/// recipients reach H well before the period ends, and H cannot fall when that bank later needs it to. So it falls now.
/// </summary>
internal static class LevelCut
{
    /// <summary>A smaller cut is within the search's tolerance.</summary>
    private const double Least = 0.015;

    /// <summary>A cut leaves room under H for this share of the weight.</summary>
    private const double WeightKept = 0.99;

    /// <returns>The H that gives the margins back, as far as it can; null where none was spent.</returns>
    public static double? Of(FairnessConstraints constraints, LevelRange range, Solution solution)
    {
        if (!constraints.HasCeiling || constraints.Recipients.Length == 0)
        {
            return null;
        }

        var (setters, margin, owed) = (constraints.LevelSetters, constraints.Margin, constraints.Owed);
        var keepsMargins =
            setters.Min(at => constraints.Normalized(at, solution.Weights) - margin[at]) / constraints.Gamma;
        var meanMargin = setters.Sum(at => owed[at] * margin[at]) / setters.Sum(at => owed[at]);
        var keepsWeight = (WeightKept * constraints.MeanNormalized(solution.Weights)) + meanMargin;

        // Those who are furthest ahead need room too.
        var halfway = (range.Low + solution.Level) / 2;
        var level = Math.Max(keepsMargins, Math.Max(keepsWeight, halfway));
        return level <= solution.Level - Least ? level : null;
    }
}
