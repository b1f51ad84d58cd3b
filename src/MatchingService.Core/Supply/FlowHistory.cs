using MatchingService.Core.Supply.Forecasts;

namespace MatchingService.Core.Supply;

/// <summary>The units of one group that were issued, collected or lost on one date.</summary>
internal readonly record struct FlowCount(DateOnly Date, StockGroup Group, double Units);

/// <summary>One flow of one product up to yesterday, and each group's forecast from it. A missing day is no zero.</summary>
internal sealed class FlowHistory
{
    /// <summary>How far back a forecast reads: enough to have seen each holiday on several weekdays.</summary>
    public const int ReadDays = 6 * 365;

    /// <summary>A forecast needs this many days, within the last <see cref="RecentDays"/>.</summary>
    public const int LeastDays = FadingLevel.LeastDays;
    public const int RecentDays = 91;

    /// <summary>How many days a forecast covers, from today.</summary>
    public const int AheadDays = 56;

    private readonly DateOnly first;
    private readonly int past;
    private readonly IReadOnlyDictionary<DateOnly, string?> holidays;
    private readonly SortedDictionary<StockGroup, double[]> reported = [];
    private readonly Dictionary<StockGroup, FlowForecast?> forecasts = [];
    private readonly Lazy<Forecaster> forecaster;

    /// <param name="counts">At most one for each date and group. Today's are passed over, since it is not over.</param>
    public FlowHistory(IEnumerable<FlowCount> counts, DateOnly today, IReadOnlyDictionary<DateOnly, string?> holidays)
    {
        this.holidays = holidays;
        var oldest = today.AddDays(-ReadDays);
        var read = counts.Where(count => count.Date >= oldest && count.Date < today).ToList();
        first = read.Select(count => count.Date).Append(today.AddDays(-StockReport.HoldsForDays)).Min();
        past = today.DayNumber - first.DayNumber;
        foreach (var group in read.GroupBy(count => count.Group))
        {
            var days = reported[group.Key] = NoDays();
            foreach (var count in group)
            {
                days[count.Date.DayNumber - first.DayNumber] = count.Units;
            }
        }

        forecaster = new(() => new([.. reported.Values], first, AheadDays, holidays));
    }

    /// <summary>The groups as they have been reported lately.</summary>
    public IEnumerable<StockGroup> Groups => reported.Keys.Where(group => CountRecent(reported[group]) > 0);

    /// <summary>Whether a group has a forecast, and one that is as up to date as that of its ABO group.</summary>
    public bool Knows(StockGroup group) =>
        DaysOf(group) is var days
        && CountRecent(days) >= LeastDays
        && (
            CountRecent(DaysOf(group.Abo())) < LeastDays
            || LastKnown(days) + LeastDays >= LastKnown(DaysOf(group.Abo()))
        );

    /// <returns>Null without enough data.</returns>
    public FlowForecast? ForecastOf(StockGroup group)
    {
        if (!forecasts.TryGetValue(group, out var forecast))
        {
            forecasts[group] = forecast = Knows(group) ? Forecast(DaysOf(group)) : null;
        }

        return forecast;
    }

    /// <summary>A group's days up to yesterday, with NaN for a missing one.</summary>
    public double[] PastOf(StockGroup group) => [.. DaysOf(group)];

    /// <summary>The forecast of a changed copy of <see cref="PastOf"/>, by the same calendar.</summary>
    public FlowForecast Forecast(double[] past) => forecaster.Value.Of(past, StockReport.HoldsForDays);

    public bool IsHoliday(DateOnly date) => holidays.ContainsKey(date);

    private static int CountRecent(double[] days) =>
        days[Math.Max(0, days.Length - RecentDays)..].Count(day => !double.IsNaN(day));

    private static int LastKnown(double[] days) => Array.FindLastIndex(days, day => !double.IsNaN(day));

    /// <summary>An ABO group is its two signs where both are given, and else its own row. A sign may be what is left.</summary>
    private double[] DaysOf(StockGroup group)
    {
        var own = Reported(group);
        if (group.Abo().Signs() is not [var negative, var positive])
        {
            return own;
        }

        var (one, other) = group.IsAbo()
            ? (Reported(negative), Reported(positive))
            : (Reported(group.Abo()), Reported(group == negative ? positive : negative));
        var days = new double[past];
        for (var day = 0; day < past; day++)
        {
            var (best, next) = group.IsAbo()
                ? (one[day] + other[day], own[day])
                : (own[day], Math.Max(0, one[day] - other[day]));
            days[day] = double.IsNaN(best) ? next : best;
        }

        return days;
    }

    private double[] Reported(StockGroup group) => reported.GetValueOrDefault(group) ?? NoDays();

    private double[] NoDays()
    {
        var days = new double[past];
        Array.Fill(days, double.NaN);
        return days;
    }
}
