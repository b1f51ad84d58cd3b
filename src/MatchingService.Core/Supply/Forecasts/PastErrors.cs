namespace MatchingService.Core.Supply.Forecasts;

/// <summary>A span of past days, with the factors that a fit on the days before it gave.</summary>
internal sealed record HeldBackDays(int First, int End, double[] Factors);

/// <summary>
/// How far one group's forecasts were off on days that they had not seen, by how far ahead they looked. A short history
/// has few errors to show, so a wide prior makes up the rest.
/// </summary>
internal sealed class PastErrors
{
    /// <summary>How many standard deviations the 90th percentile of a normal lies above its mean.</summary>
    public const double Decile = 1.2816;

    private const double PriorDays = 20;
    private const double PriorSpread = 1.25;
    private const double PriorSharedError = 0.15;
    private const int SummedDays = 14;
    private static readonly int[] Horizons = [1, 7, 21, 42];

    private readonly double[] units;
    private readonly List<(HeldBackDays Days, FadingLevel Level)> trials;
    private readonly int firstOrigin;

    /// <summary>For each of <see cref="Horizons"/>, in units of <see cref="ScaleOf"/>.</summary>
    private readonly Range[] ranges;

    /// <param name="level">Today's, whose noise widens the prior.</param>
    public PastErrors(double[] units, FadingLevel level, IEnumerable<HeldBackDays> heldBack)
    {
        this.units = units;
        trials = [.. heldBack.Select(days => (days, new FadingLevel(units[..days.End], days.Factors)))];
        firstOrigin = Array.FindIndex(units, double.IsFinite) + FadingLevel.LeastDays - 1;
        var noise = Math.Max(1, Math.Sqrt(level.DailyVariance) / ScaleOf(level.At(units.Length - 1, 1)));
        ranges = Array.ConvertAll(Horizons, horizon =>
            RangeAt(horizon, PriorSpread * noise * Math.Sqrt(1 + ((double)horizon / Horizons[^1])))
        );
        SharedError = MeasureSharedError();
    }

    /// <inheritdoc cref="FlowForecast.SharedError"/>
    public double SharedError { get; }

    public FlowDay Around(double expected, int daysAhead)
    {
        var upper = Math.Max(1, Array.FindIndex(Horizons, horizon => horizon >= Math.Min(daysAhead, Horizons[^1])));
        var along = Math.Min(1, (double)(daysAhead - Horizons[upper - 1]) / (Horizons[upper] - Horizons[upper - 1]));
        var scale = ScaleOf(expected) * Math.Pow(Math.Max(1, (double)daysAhead / Horizons[^1]), 0.25);

        // Units are whole, so a range that reaches under one of them takes in none.
        var low = expected - Between(range => range.Under);
        return new(
            expected,
            low < 1 ? 0 : low,
            expected + Between(range => range.Over),
            Between(range => range.Spread)
        );

        double Between(Func<Range, double> part) =>
            scale * double.Lerp(part(ranges[upper - 1]), part(ranges[upper]), along);
    }

    // Errors grow with the root of a small count, and in proportion to a large one.
    private static double ScaleOf(double expected) => Math.Sqrt(0.05 + expected + (0.04 * expected * expected));

    // The prior is wide, so it must fade faster than a plain mean would let it.
    private static double Blend(double seen, int days, double prior) =>
        Math.Sqrt(double.Lerp(seen * seen, prior * prior, Math.Pow(PriorDays / (PriorDays + days), 2)));

    private Range RangeAt(int horizon, double prior)
    {
        var errors = new List<double>();
        foreach (var (days, level) in trials)
        {
            for (var day = Math.Max(days.First, firstOrigin + horizon); day < days.End; day++)
            {
                if (!double.IsNaN(units[day]))
                {
                    var expected = level.At(day - horizon, horizon) * days.Factors[day];
                    errors.Add(Math.Clamp((units[day] - expected) / ScaleOf(expected), -10, 10));
                }
            }
        }

        errors.Sort();
        return errors.Count == 0
            ? new(Decile * prior, Decile * prior, prior)
            : new(
                Blend(Math.Min(0, errors[errors.Count / 10]), errors.Count, Decile * prior),
                Blend(Math.Max(0, errors[^(1 + (errors.Count / 10))]), errors.Count, Decile * prior),
                Blend(Math.Sqrt(errors.Average(error => error * error)), errors.Count, prior)
            );
    }

    // What the errors of a fortnight add up to, beyond what they would if each day's were its own.
    private double MeasureSharedError()
    {
        var (errorProducts, products, origins) = (0.0, 0.0, 0);
        foreach (var (days, level) in trials)
        {
            for (var origin = Math.Max(days.First - 1, firstOrigin); origin + SummedDays < days.End; origin += 2)
            {
                var (errorSum, sum) = (0.0, 0.0);
                for (var day = origin + 1; day <= origin + SummedDays; day++)
                {
                    if (!double.IsNaN(units[day]))
                    {
                        var expected = level.At(origin, day - origin) * days.Factors[day];
                        var error = Math.Min(units[day], Outliers.Ceiling(expected)) - expected;
                        errorProducts += error * errorSum;
                        products += expected * sum;
                        errorSum += error;
                        sum += expected;
                    }
                }

                origins += sum > 0 ? 1 : 0;
            }
        }

        return Blend(products > 0 ? Math.Sqrt(Math.Max(0, errorProducts) / products) : 0, origins, PriorSharedError);
    }

    private sealed record Range(double Under, double Over, double Spread);
}
