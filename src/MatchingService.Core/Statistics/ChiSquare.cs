using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace MatchingService.Core.Statistics;

/// <summary>Pearson's tests, without a continuity correction, as in the paper.</summary>
internal static class ChiSquare
{
    /// <summary>Whether two rates differ. The one-sided p is small where the treatment's is higher.</summary>
    /// <returns>Null where an arm has no trials, or all trials ended alike.</returns>
    public static ChiSquareResult? Compare(Proportion treatment, Proportion control)
    {
        var pooled = treatment + control;
        if (treatment.Trials == 0 || control.Trials == 0 || pooled.Successes == 0 || pooled.Successes == pooled.Trials)
        {
            return null;
        }

        var z =
            treatment.RateAbove(control)
            / Math.Sqrt(pooled.Rate * (1 - pooled.Rate) * ((1.0 / treatment.Trials) + (1.0 / control.Trials)));
        return new ChiSquareResult(z * z, UpperTail(z * z, 1), Normal.CDF(0, 1, -z));
    }

    /// <summary>
    /// The p-value of independent units falling into these counts under these shares; null with no units.
    /// </summary>
    public static double? GoodnessOfFit(IReadOnlyList<long> counts, IReadOnlyList<double> shares)
    {
        var unitsPerShare = counts.Sum() / shares.Sum();
        var statistic = counts
            .Zip(shares, (count, share) => Math.Pow(count - (share * unitsPerShare), 2) / (share * unitsPerShare))
            .Sum();
        return unitsPerShare > 0 ? UpperTail(statistic, counts.Count - 1) : null;
    }

    // One minus the distribution function would round every p below 1e-16 to 0.
    private static double UpperTail(double statistic, int freedom) =>
        SpecialFunctions.GammaUpperRegularized(freedom / 2.0, statistic / 2);
}

internal readonly record struct ChiSquareResult(double Statistic, double TwoSidedP, double OneSidedP);
