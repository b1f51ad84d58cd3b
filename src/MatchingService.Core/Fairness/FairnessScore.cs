namespace MatchingService.Core.Fairness;

/// <summary>How evenly recipients were served, by their normalized weights Y_v / m_v.</summary>
/// <param name="Proportionality">The paper's Gamma: the least over the greatest.</param>
/// <param name="Floor">The least.</param>
internal readonly record struct FairnessScore(double Proportionality, double Floor)
{
    /// <summary>
    /// Null where no recipient has m_v above 0. Serving nobody is proportional, as in the paper, with a floor of 0.
    /// </summary>
    public static FairnessScore? Of(ReadOnlySpan<double> weights, ReadOnlySpan<double> normalization)
    {
        var least = double.PositiveInfinity;
        var greatest = 0.0;
        for (var recipient = 0; recipient < weights.Length; recipient++)
        {
            if (normalization[recipient] > 0)
            {
                var normalized = weights[recipient] / normalization[recipient];
                least = Math.Min(least, normalized);
                greatest = Math.Max(greatest, normalized);
            }
        }

        return double.IsPositiveInfinity(least) ? null : new FairnessScore(greatest > 0 ? least / greatest : 1, least);
    }
}
