using MatchingService.Core.Supply;
using MatchingService.Core.Supply.Forecasts;

namespace MatchingService.Benchmarks.Supply;

/// <summary>Forecasts made on past mornings, each from the days before it alone, beside what then happened.</summary>
internal sealed class Backtest(List<FlowCount> counts, Dictionary<DateOnly, string> holidays)
{
    public const int Days = 14;

    private readonly Dictionary<(DateOnly, StockGroup), double> actual = counts.ToDictionary(
        count => (count.Date, count.Group),
        count => count.Units
    );

    /// <summary>The usual ways to sum up daily errors.</summary>
    public static (string Name, Func<List<Trial>, Func<Trial, double>, double> Of)[] Errors { get; } =
    [
        ("sum |error| / sum actual", (all, guess) =>
            all.Sum(one => Math.Abs(guess(one) - one.Actual)) / all.Sum(one => one.Actual)
        ),
        ("mean |error| / actual", (all, guess) =>
            all.Where(one => one.Actual > 0).Average(one => Math.Abs(guess(one) - one.Actual) / one.Actual)
        ),
        ("RMS error / mean actual", (all, guess) =>
            Math.Sqrt(all.Average(one => Math.Pow(guess(one) - one.Actual, 2))) / all.Average(one => one.Actual)
        ),
    ];

    /// <summary>The groups of each origin and date added up. The sums have no range.</summary>
    public static List<Trial> InTotal(List<Trial> trials) =>
        [
            .. trials
                .GroupBy(one => (one.Origin, one.Date))
                .Select(day =>
                    day.First() with
                    {
                        Actual = day.Sum(one => one.Actual),
                        Baseline = day.Sum(one => one.Baseline),
                        Forecast = new(day.Sum(one => one.Forecast.Expected), 0, 0, 0),
                    }
                ),
        ];

    public static double Coverage(IEnumerable<Trial> trials) =>
        trials.Average(one => one.Actual >= one.Forecast.Low && one.Actual <= one.Forecast.High ? 1.0 : 0);

    /// <summary>The origin and the 13 days after it, for each group.</summary>
    public IEnumerable<Trial> From(DateOnly origin)
    {
        var history = new FlowHistory(counts, origin, holidays);
        return from bloodType in history.Groups
            let forecast = history.ForecastOf(bloodType)
            from ahead in Enumerable.Range(0, Days)
            let date = origin.AddDays(ahead)
            let weekdays = Enumerable
                .Range(1 + (ahead / 7), 8)
                .Select(weeks => actual.GetValueOrDefault((date.AddDays(-7 * weeks), bloodType), double.NaN))
                .Where(double.IsFinite)
            where forecast is not null && actual.ContainsKey((date, bloodType)) && weekdays.Any()
            select new Trial(origin, date, bloodType, actual[(date, bloodType)], forecast.On(date), weekdays.Average());
    }

    /// <param name="Baseline">The mean of the last eight same weekdays before the origin.</param>
    internal sealed record Trial(
        DateOnly Origin,
        DateOnly Date,
        StockGroup Group,
        double Actual,
        FlowDay Forecast,
        double Baseline
    );
}
