namespace MatchingService.Core.Supply.Forecasts;

/// <summary>One day of a flow. A day that has been reported has no spread.</summary>
/// <param name="Low">The 10th percentile.</param>
/// <param name="High">The 90th percentile.</param>
/// <param name="Spread">The standard deviation.</param>
internal readonly record struct FlowDay(double Expected, double Low, double High, double Spread);

/// <summary>The units of one group that are issued, collected or lost on each day.</summary>
/// <param name="First">The date of the first of the days, which is early enough to carry any fresh stock forward.</param>
/// <param name="SharedError">The standard deviation of the error that all the days share, as a share of each.</param>
internal sealed record FlowForecast(DateOnly First, IReadOnlyList<FlowDay> Days, double SharedError)
{
    public FlowDay On(DateOnly date) => Days[date.DayNumber - First.DayNumber];

    /// <summary>The sum of some days, and its standard deviation.</summary>
    public (double Expected, double Spread) Total(DateOnly from, int days)
    {
        var (expected, shared, ownVariance) = (0.0, 0.0, 0.0);
        for (var day = 0; day < days; day++)
        {
            var flow = On(from.AddDays(day));
            var parts = PartsOf(flow);
            expected += flow.Expected;
            shared += parts.Shared;
            ownVariance += parts.Own * parts.Own;
        }

        return (expected, Math.Sqrt((shared * shared) + ownVariance));
    }

    /// <summary>A day's spread, split into what it shares with the other days and what is its own.</summary>
    public (double Shared, double Own) PartsOf(FlowDay day)
    {
        var shared = Math.Min(day.Spread, SharedError * day.Expected);
        return (shared, Math.Sqrt((day.Spread * day.Spread) - (shared * shared)));
    }
}
