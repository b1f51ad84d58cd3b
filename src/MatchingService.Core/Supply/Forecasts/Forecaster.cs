namespace MatchingService.Core.Supply.Forecasts;

/// <summary>
/// Forecasts the groups of one flow: a group's level, times the calendar's factor for the day. The ranges come from
/// playing the same method on the last year.
/// </summary>
internal sealed class Forecaster
{
    private const int HeldBackSpans = 3;
    private const int LongestSpanDays = 122;

    private readonly DateOnly first;
    private readonly double[] factors;
    private readonly List<HeldBackDays> heldBack = [];

    /// <param name="series">Each group's days from <paramref name="first"/> to yesterday, with NaN for a missing one.</param>
    public Forecaster(
        IReadOnlyList<double[]> series,
        DateOnly first,
        int aheadDays,
        IReadOnlyDictionary<DateOnly, string?> holidays
    )
    {
        this.first = first;
        var start = series.Min(days => Array.FindIndex(days, double.IsFinite));
        var end = series.Max(days => Array.FindLastIndex(days, double.IsFinite)) + 1;
        var span = Math.Min(LongestSpanDays, (end - start) / (HeldBackSpans + 2));
        var terms = new CalendarTerms(first, series[0].Length + aheadDays, holidays);
        factors = new CalendarFit(series, end, terms).Factors;
        for (var from = end - (HeldBackSpans * span); from < end; from += span)
        {
            if (from - start >= FadingLevel.LeastDays)
            {
                heldBack.Add(new(from, from + span, new CalendarFit(series, from, terms).Factors));
            }
        }
    }

    /// <param name="units">A group's days, laid out as the series are.</param>
    /// <param name="pastDays">How many days before today the forecast starts. Those that are known are given as they are.</param>
    public FlowForecast Of(double[] units, int pastDays)
    {
        var level = new FadingLevel(units, factors);
        var errors = new PastErrors(units, level, heldBack);
        var origin = Array.FindLastIndex(units, double.IsFinite);
        var start = units.Length - pastDays;
        return new(
            first.AddDays(start),
            [.. Enumerable.Range(start, factors.Length - start).Select(On)],
            errors.SharedError
        );

        FlowDay On(int day)
        {
            var ahead = Math.Max(1, day - origin);
            return day <= origin && !double.IsNaN(units[day])
                ? new(units[day], units[day], units[day], 0)
                : errors.Around(level.At(origin, ahead) * factors[day], ahead);
        }
    }
}
