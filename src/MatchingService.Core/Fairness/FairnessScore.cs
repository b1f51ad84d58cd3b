namespace MatchingService.Core.Fairness;

/// <summary>How evenly recipients were served, by their normalized weights Y_v / m_v.</summary>
/// <param name="Proportionality">The paper's Gamma: the least over the greatest.</param>
/// <param name="Floor">The least.</param>
internal readonly record struct FairnessScore(double Proportionality, double Floor)
{
    /// <summary>
    /// Null where no recipient has m_v above 0. Serving nobody is proportional, as in the paper, with a floor of 0.
    /// </summary>
    /// <param name="isDrive">
    /// Those that count toward the least and never toward the greatest; empty for none. Where all are such, the greatest
    /// is 1, which is what <c>rand</c> gives.
    /// </param>
    public static FairnessScore? Of(
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> normalization,
        ReadOnlySpan<bool> isDrive = default
    )
    {
        var least = double.PositiveInfinity;
        double? greatest = null;
        for (var recipient = 0; recipient < weights.Length; recipient++)
        {
            if (normalization[recipient] > 0)
            {
                var normalized = weights[recipient] / normalization[recipient];
                least = Math.Min(least, normalized);
                greatest = !isDrive.IsEmpty && isDrive[recipient] ? greatest : Math.Max(greatest ?? 0, normalized);
            }
        }

        var proportionality = greatest == 0 ? 1 : Math.Min(1, least / (greatest ?? 1));
        return double.IsPositiveInfinity(least) ? null : new FairnessScore(proportionality, least);
    }
}
