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
    private const int LevelReachDays = 45;
    private const double HalfLifeDays = 1100;
    private const double LeastNoise = 0.001;

    private readonly IReadOnlyList<double[]> series;
    private readonly CalendarTerms terms;
    private readonly int[][] daysOfTerm;
    private readonly double[] termFactors;
    private readonly double[] termEvidence;

    /// <summary>Each past day's units over the level around it.</summary>
    private readonly double[] ratios;

    /// <summary>0 for a day that is missing.</summary>
    private readonly double[] weights;

    /// <param name="series">The past days of each group, all as long, with NaN for a missing one.</param>
    /// <param name="days">The past days and those to forecast.</param>
    public CalendarFit(IReadOnlyList<double[]> series, CalendarTerms terms, int days)
    {
        this.series = series;
        this.terms = terms;
        ratios = new double[series[0].Length];
        weights = new double[ratios.Length];
        Factors = [.. Enumerable.Repeat(1.0, days)];
        termFactors = [.. terms.PriorSpreads.Select(_ => 1.0)];
        termEvidence = new double[termFactors.Length];
        var lists = Array.ConvertAll(termFactors, _ => new List<int>());
        for (var day = 0; day < days; day++)
        {
            terms.Of(day).ForEach(term => lists[term].Add(day));
        }

        daysOfTerm = Array.ConvertAll(lists, list => list.ToArray());
        int[] broadFirst = [.. Enumerable.Range(0, lists.Length).OrderByDescending(term => terms.PriorSpreads[term])];
        for (var round = 0; round < Rounds; round++)
        {
            TakeOutLevels(clips: round > 0);
            var noise = Noise();
            for (var sweep = 0; sweep < Sweeps; sweep++)
            {
                Array.ForEach(broadFirst, term => Refit(term, noise));
            }
        }
    }

    public double[] Factors { get; }

    /// <summary>The share of a day's own error that its factors have taken up, and so hide.</summary>
    public double LeverageOf(int day)
    {
        var weight = Factors[day] * (day < weights.Length ? weights[day] : 1);
        var odds = terms.Of(day).Sum(term => weight / termEvidence[term]);
        return odds / (1 + odds);
    }

    private void TakeOutLevels(bool clips)
    {
        var past = ratios.Length;
        var (units, levels) = (new double[past], new double[past]);
        var (sums, expected) = (new double[past + 1], new double[past + 1]);
        foreach (var group in series)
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
                    units[day] += group[day];
                    levels[day] += (sums[to] - sums[from]) / (expected[to] - expected[from]);
                }
            }
        }

        for (var day = 0; day < past; day++)
        {
            var most = clips ? Outliers.Ceiling(levels[day] * Math.Max(1, Factors[day])) : double.MaxValue;
            weights[day] = levels[day] > 0 ? double.Exp2((day - past) / HalfLifeDays) : 0;
            ratios[day] = levels[day] > 0 ? Math.Min(units[day], most) / levels[day] : 0;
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

    private void Refit(int term, double noise)
    {
        var prior = noise / (terms.PriorSpreads[term] * terms.PriorSpreads[term]);
        var (seen, expected) = (prior, prior);
        foreach (var day in daysOfTerm[term])
        {
            if (day < ratios.Length)
            {
                seen += weights[day] * ratios[day];
                expected += weights[day] * Factors[day] / termFactors[term];
            }
        }

        var change = seen / expected / termFactors[term];
        termFactors[term] *= change;
        termEvidence[term] = seen;
        foreach (var day in daysOfTerm[term])
        {
            Factors[day] *= change;
        }
    }
}

internal static class Outliers
{
    /// <summary>The most that a day counts for, so that a slip of the keyboard does not move weeks of forecasts.</summary>
    public static double Ceiling(double expected) => (3 * expected) + 10;
}
