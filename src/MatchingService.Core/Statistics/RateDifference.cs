using MathNet.Numerics.Distributions;

namespace MatchingService.Core.Statistics;

/// <summary>The totals of one random group. All of a donor's events are in one group, so groups are independent.</summary>
/// <param name="Exposure">Above 0.</param>
/// <param name="Prior">Its events from before the treatment began.</param>
internal readonly record struct GroupTotal(double Exposure, double Prior, double Events);

/// <summary>The treated side's events for each unit of exposure, less the control's.</summary>
internal static class RateDifference
{
    // Under 5%, since the dispersions are themselves estimates.
    private const double MissChance = 0.04;

    // A few donors who all did the same must not pass for certainty.
    private const double LeastDispersion = 0.1;

    private const int LeastGroupsForSlope = 30;
    private const int LeastEventsForSlope = 20;
    private const int LeastFreedom = 4;

    /// <summary>
    /// What the prior events predict is taken out first, by one slope within the sides. Each side's count then has
    /// Poisson limits, scaled by its dispersion, and the two are joined by squares. Those limits lean the way that a
    /// small count does, so they hold for a handful of events. A side of few groups cannot show its own dispersion,
    /// so neither is given less than the two have together.
    /// </summary>
    /// <param name="treated">At least one group, as the control must have.</param>
    /// <param name="comparisons">How many intervals must hold together.</param>
    public static Interval Of(IReadOnlyList<GroupTotal> treated, IReadOnlyList<GroupTotal> control, int comparisons = 1)
    {
        var (one, other) = (new Sample(treated), new Sample(control));
        var priorSquares = one.PriorSquares + other.PriorSquares;
        var freedom = one.Freedom + other.Freedom;
        var hasSlope = priorSquares > 1e-9 && freedom >= LeastGroupsForSlope && one.HasEnough && other.HasEnough;

        // The control's slope is the one that matters, and a treatment that doubles the rate doubles its own.
        var scaledSquares = (one.Rate * one.PriorSquares) + (other.Rate * other.PriorSquares);
        var slope = hasSlope ? other.Rate * (one.Products + other.Products) / scaledSquares : 0;
        var priorGap = one.PriorRate - other.PriorRate;
        var estimate = one.Rate - other.Rate - (slope * priorGap);

        var squares = one.Squares(slope) + other.Squares(slope);
        var expected = one.PoissonSquares + other.PoissonSquares;
        var pooled = expected > 0 && freedom >= LeastGroupsForSlope ? Math.Max(LeastDispersion, squares / expected) : 1;

        // Only the groups that have events say anything of the dispersion.
        var informative = treated.Concat(control).Count(group => group.Events > 0);
        var z = StudentT.InvCDF(0, 1, Math.Max(informative - 2, LeastFreedom), 1 - (MissChance / comparisons / 2));
        var ofSlope = slope == 0 ? 0 : z * priorGap * Math.Sqrt(squares / freedom / priorSquares);
        var (oneDown, oneUp) = one.Margins(slope, pooled, z);
        var (otherDown, otherUp) = other.Margins(slope, pooled, z);
        return new(
            estimate,
            estimate - double.Hypot(double.Hypot(oneDown, otherUp), ofSlope),
            estimate + double.Hypot(double.Hypot(oneUp, otherDown), ofSlope)
        );
    }

    /// <summary>One side's sums of squares around its own rates, each group weighted by the inverse of its exposure.</summary>
    private sealed class Sample
    {
        private readonly double exposure;
        private readonly double eventSquares;

        public Sample(IReadOnlyList<GroupTotal> groups)
        {
            exposure = groups.Sum(group => group.Exposure);
            Rate = groups.Sum(group => group.Events) / exposure;
            PriorRate = groups.Sum(group => group.Prior) / exposure;
            Freedom = groups.Count - 1;
            foreach (var (size, prior, events) in groups)
            {
                // The mean size is added so that a group of one late joiner does not outweigh the rest.
                var weight = 2 / (size + (exposure / groups.Count));
                var (x, y) = (prior - (PriorRate * size), events - (Rate * size));
                PriorSquares += weight * x * x;
                Products += weight * x * y;
                eventSquares += weight * y * y;
                PoissonSquares += weight * Rate * size * Freedom / groups.Count;
            }
        }

        public double Rate { get; }
        public double PriorRate { get; }
        public int Freedom { get; }
        public bool HasEnough => Math.Min(Rate, PriorRate) * exposure >= LeastEventsForSlope;
        public double PriorSquares { get; }
        public double Products { get; }

        /// <summary>What <see cref="Squares"/> would be if the events were Poisson.</summary>
        public double PoissonSquares { get; }

        public double Squares(double slope) =>
            Math.Max(0, eventSquares - (2 * slope * Products) + (slope * slope * PriorSquares));

        /// <summary>How far the true rate may lie below and above, by Byar's form of the exact limits.</summary>
        public (double Down, double Up) Margins(double slope, double pooled, double z)
        {
            static double Limit(double count, double z) =>
                count * Math.Pow(Math.Max(0, 1 - (1 / (9 * count)) + (z / (3 * Math.Sqrt(count)))), 3);

            var dispersion = Math.Max(pooled, PoissonSquares > 0 ? Squares(slope) / PoissonSquares : 1);
            var count = Rate * exposure / dispersion;
            var unit = dispersion / exposure;
            return (count > 0 ? unit * (count - Limit(count, -z)) : 0, unit * (Limit(count + 1, z) - count));
        }
    }
}
