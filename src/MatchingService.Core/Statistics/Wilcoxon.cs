using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace MatchingService.Core.Statistics;

internal static class Wilcoxon
{
    public const int MaxExactPairs = 100;

    /// <summary>
    /// The two-sided signed-rank test of paired differences. Zeros are dropped, and ties share their mean rank.
    /// </summary>
    /// <returns>Null where no pair differs.</returns>
    public static double? SignedRankP(IEnumerable<double> differences)
    {
        var signed = differences.Where(difference => difference != 0).ToArray();
        if (signed.Length == 0)
        {
            return null;
        }

        // Mean ranks are multiples of a half, so twice each is whole.
        var ranks = Array.ConvertAll(signed.Select(Math.Abs).Ranks(RankDefinition.Average), rank =>
            (int)Math.Round(2 * rank)
        );
        var positive = ranks.Where((_, at) => signed[at] > 0).Sum();
        var smaller = Math.Min(positive, ranks.Sum() - positive);
        var tail =
            ranks.Length <= MaxExactPairs
                ? ChanceOfAtMost(smaller, ranks)
                : Normal.CDF(ranks.Sum() / 2.0, Math.Sqrt(ranks.Sum(rank => (double)rank * rank)) / 2, smaller);
        return Math.Min(1, 2 * tail);
    }

    // With no effect, each rank joins the sum on the toss of a coin.
    private static double ChanceOfAtMost(int limit, int[] ranks)
    {
        var chances = new double[limit + 1];
        chances[0] = 1;
        foreach (var rank in ranks)
        {
            for (var sum = limit; sum >= 0; sum--)
            {
                chances[sum] = (chances[sum] + (sum >= rank ? chances[sum - rank] : 0)) / 2;
            }
        }

        return chances.Sum();
    }
}
