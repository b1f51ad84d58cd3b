namespace MatchingService.Core.Supply.Forecasts;

/// <summary>
/// How much busier or quieter than usual the calendar makes each day: the product of its terms' factors. All groups
/// share them, so a rare group borrows the pattern of the common ones. It is a ridge regression with Poisson's loss,
/// which takes days with nothing as they are, solved one factor at a time.
/// </summary>
internal sealed class CalendarFit
{
    private const int Rounds = 4;
    private const int Sweeps = 3;
    private const int LevelReachDays = 100;
    private const double HalfLifeDays = 2000;
    private const double LeastNoise = 0.001;

    /// <summary>Yearly terms learn nothing from these last days, or they would take a new level for a passing season.</summary>
    private const int RecentDays = 120;

    /// <summary>How many terms' worth of evidence a kind's prior spread counts for.</summary>
    private const double PriorTerms = 2;

    /// <summary>Each past day's units over the level around it.</summary>
    private readonly double[] ratios;

    /// <summary>0 for a day that is missing.</summary>
    private readonly double[] weights;

    /// <param name="series">The past days of each group, all as long, with NaN for a missing one.</param>
    /// <param name="seenDays">How many of them it learns from.</param>
    public CalendarFit(IReadOnlyList<double[]> series, int seenDays, CalendarTerms terms)
    {
        ratios = new double[seenDays];
        weights = new double[seenDays];
        Factors = [.. Enumerable.Repeat(1.0, terms.Days)];
        var counted = series.Select(days => days[..seenDays]).ToList();
        var kinds = terms.Kinds.Select(kind => new KindFit(kind)).ToList();
        for (var round = 0; round < Rounds; round++)
        {
            TakeOutLevels(series, counted);
            var noise = Noise();
            for (var sweep = 0; sweep < Sweeps; sweep++)
            {
                kinds.ForEach(kind => Refit(kind, noise, adapts: round > 0 && sweep > 0));
            }
        }
    }

    public double[] Factors { get; }

    /// <param name="counted">The series without their outliers, which each round judges anew.</param>
    private void TakeOutLevels(IReadOnlyList<double[]> series, List<double[]> counted)
    {
        var past = ratios.Length;
        var (units, levels) = (new double[past], new double[past]);
        var (sums, expected) = (new double[past + 1], new double[past + 1]);
        foreach (var (given, group) in series.Zip(counted))
        {
            for (var day = 0; day < past; day++)
            {
                var isKnown = !double.IsNaN(group[day]);
                sums[day + 1] = sums[day] + (isKnown ? group[day] : 0);
                expected[day + 1] = expected[day] + (isKnown ? Factors[day] : 0);
            }

            for (var day = 0; day < past; day++)
            {
                var (from, to) = (Math.Max(0, day - LevelReachDays), Math.Min(past, day + LevelReachDays + 1));
                if (!double.IsNaN(group[day]))
                {
                    var level = (sums[to] - sums[from]) / (expected[to] - expected[from]);
                    group[day] = Math.Min(given[day], Outliers.Ceiling(level * Math.Max(1, Factors[day])));
                    units[day] += group[day];
                    levels[day] += level;
                }
            }
        }

        for (var day = 0; day < past; day++)
        {
            weights[day] = levels[day] > 0 ? double.Exp2((day - past) / HalfLifeDays) : 0;
            ratios[day] = levels[day] > 0 ? units[day] / levels[day] : 0;
        }
    }

    private double Noise()
    {
        var (squares, expected) = (0.0, 0.0);
        for (var day = 0; day < ratios.Length; day++)
        {
            squares += weights[day] * Math.Pow(ratios[day] - Factors[day], 2);
            expected += weights[day] * Factors[day];
        }

        // The weekdays alone take up seven days' worth of the errors.
        return Math.Max(LeastNoise, squares / Math.Max(1, expected - 7));
    }

    /// <param name="adapts">Whether the kind's spread moves to what its factors show, so that one without effect fades.</param>
    private void Refit(KindFit fit, double noise, bool adapts)
    {
        var prior = noise / fit.Variance;
        var end = ratios.Length - (fit.Kind.IsYearly ? RecentDays : 0);
        var (squares, learnt) = (PriorTerms * fit.Kind.Spread * fit.Kind.Spread, PriorTerms);
        for (var term = 0; term < fit.Factors.Length; term++)
        {
            var days = fit.Kind.DaysOfTerms[term];
            var (seen, expected) = (0.0, 0.0);
            for (var at = 0; at < days.Length && days[at] < end; at++)
            {
                seen += weights[days[at]] * ratios[days[at]];
                expected += weights[days[at]] * Factors[days[at]];
            }

            expected /= fit.Factors[term];
            var factor = (prior + seen) / (prior + expected);
            var change = factor / fit.Factors[term];
            foreach (var day in days)
            {
                Factors[day] *= change;
            }

            fit.Factors[term] = factor;
            squares += (factor - 1) * (factor - 1);
            learnt += expected / (prior + expected);
        }

        fit.Variance = adapts ? squares / learnt : fit.Variance;
    }

    private sealed class KindFit(TermKind kind)
    {
        public TermKind Kind => kind;
        public double[] Factors { get; } = [.. kind.DaysOfTerms.Select(_ => 1.0)];
        public double Variance { get; set; } = kind.Spread * kind.Spread;
    }
}

internal static class Outliers
{
    /// <summary>The most that a day counts for, so that a slip of the keyboard does not move weeks of forecasts.</summary>
    public static double Ceiling(double expected) => (3 * expected) + 10;
}
