using MathNet.Numerics.Distributions;

namespace MatchingService.Core.Statistics;

internal static class Wilson
{
    private static readonly double Z = Normal.InvCDF(0, 1, 0.975);

    /// <summary>The 95% Wilson score interval of a rate; null with no trials.</summary>
    public static RateInterval? Interval(long successes, long trials)
    {
        if (trials == 0)
        {
            return null;
        }

        var centre = (successes + (Z * Z / 2)) / (trials + (Z * Z));
        var half =
            Z * Math.Sqrt(((double)successes * (trials - successes) / trials) + (Z * Z / 4)) / (trials + (Z * Z));
        return new RateInterval(successes == 0 ? 0 : centre - half, successes == trials ? 1 : centre + half);
    }
}

internal readonly record struct RateInterval(double Low, double High);
