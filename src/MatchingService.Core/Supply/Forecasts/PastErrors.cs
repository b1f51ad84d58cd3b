namespace MatchingService.Core.Supply.Forecasts;

/// <summary>
/// How far one group's forecasts were off in the past, by how far ahead they looked. A short history has few errors to
/// show, so a wide prior makes up the rest.
/// </summary>
internal sealed class PastErrors
{
    private const int WindowDays = 730;
    private const double PriorDays = 10;
    private const double PriorSpread = 1.25;
    private const double PriorSharedError = 0.15;
    private const double Widening = 1.0;
    private const double Decile = 1.2816;
    private const int SummedDays = 14;
    private static readonly int[] Horizons = [1, 7, 21, 42];

    private readonly double[] units;
    private readonly double[] factors;
    private readonly double[] leverage;
    private readonly FadingLevel level;
    private readonly int firstOrigin;
    private readonly FlowDay[] scaled;

    public PastErrors(double[] units, double[] factors, double[] leverage, FadingLevel level)
    {
        (this.units, this.factors, this.leverage, this.level) = (units, factors, leverage, level);
        var firstKnown = Array.FindIndex(units, day => !double.IsNaN(day));
        firstOrigin = Math.Max(firstKnown + FadingLevel.LeastDays - 1, units.Length - WindowDays);
        scaled = Array.ConvertAll(Horizons, ScaledAt);
        SharedError = MeasureSharedError();
    }

    /// <inheritdoc cref="FlowForecast.SharedError"/>
    public double SharedError { get; }

    public FlowDay Around(double expected, int daysAhead, int day)
    {
        var upper = Math.Max(1, Array.FindIndex(Horizons, horizon => horizon >= Math.Min(daysAhead, Horizons[^1])));
        var along = Math.Min(1, (double)(daysAhead - Horizons[upper - 1]) / (Horizons[upper] - Horizons[upper - 1]));
        var beyond = Math.Pow(Math.Max(1, (double)daysAhead / Horizons[^1]), 0.25);
        var scale = ScaleOf(expected, day) * beyond;
        return new(
            expected,
            Math.Max(0, expected - Between(errors => errors.Low)),
            expected + Between(errors => errors.High),
            Between(errors => errors.Spread)
        );

        double Between(Func<FlowDay, double> part) =>
            scale * double.Lerp(part(scaled[upper - 1]), part(scaled[upper]), along);
    }

    // Errors grow with the root of a small count, and in proportion to a large one.
    private static double ScaleOf(double expected) => Math.Sqrt(0.05 + expected + (0.04 * expected * expected));

    private static double Blend(double seen, double days, double prior) =>
        Math.Sqrt(((days * seen * seen) + (PriorDays * prior * prior)) / (days + PriorDays));

    private double ScaleOf(double expected, int day) => ScaleOf(expected) / Math.Sqrt(1 - leverage[day]);

    /// <returns>How far under and over the forecast the range goes, and the spread, in units of the scale.</returns>
    private FlowDay ScaledAt(int horizon)
    {
        var errors = new List<double>();
        for (var day = firstOrigin + horizon; day < units.Length; day++)
        {
            if (!double.IsNaN(units[day]))
            {
                var expected = level.At(day - horizon, horizon) * factors[day];
                var error = (units[day] - expected) / (1 - leverage[day]) / ScaleOf(expected, day);
                errors.Add(Widening * Math.Clamp(error, -10, 10));
            }
        }

        errors.Sort();
        var usual = Math.Max(1, Math.Sqrt(level.DailyVariance) / ScaleOf(level.At(units.Length - 1, horizon)));
        var prior = PriorSpread * usual * Math.Sqrt(1 + (horizon / 42.0));
        if (errors.Count == 0)
        {
            return new(0, Decile * prior, Decile * prior, prior);
        }

        return new(
            0,
            Blend(Math.Min(0, errors[errors.Count / 10]), errors.Count, Decile * prior),
            Blend(Math.Max(0, errors[^(1 + (errors.Count / 10))]), errors.Count, Decile * prior),
            Blend(Math.Sqrt(errors.Average(error => error * error)), errors.Count, prior)
        );
    }

    // What the errors of a fortnight add up to, beyond what they would if each day's were its own.
    private double MeasureSharedError()
    {
        var (errorProducts, products, origins) = (0.0, 0.0, 0);
        for (var origin = firstOrigin; origin + SummedDays < units.Length; origin += 2)
        {
            var (errorSum, sum) = (0.0, 0.0);
            for (var ahead = 1; ahead <= SummedDays; ahead++)
            {
                var day = origin + ahead;
                if (!double.IsNaN(units[day]))
                {
                    var expected = level.At(origin, ahead) * factors[day];
                    var error = (Math.Min(units[day], Outliers.Ceiling(expected)) - expected) / (1 - leverage[day]);
                    errorProducts += error * errorSum;
                    products += expected * sum;
                    errorSum += error;
                    sum += expected;
                }
            }

            origins += sum > 0 ? 1 : 0;
        }

        var seen = products > 0 ? Math.Sqrt(Math.Max(0, errorProducts) / products) : 0;
        return Blend(seen, origins, PriorSharedError);
    }
}
