using MatchingService.Engine.Reporting.Supply;

namespace MatchingService.Api.Features.Monitoring;

/// <summary>A gauge with one series for each region, blood group and product.</summary>
/// <param name="Read">Is given the region's date. Null leaves the series out.</param>
internal sealed record SupplyGauge(string Name, string Description, Func<GroupSupply, DateOnly, double?> Read)
{
    /// <summary>The exporter's own limit would hold only 250 regions of eight groups.</summary>
    public const int MaxSeries = 20_000;

    public static IReadOnlyList<SupplyGauge> All { get; } =
    [
        new("matching.supply.days", "Days of stock today.", (group, _) => group.Days),
        new("matching.supply.least.days", "The fewest days of stock expected in the next 28.", (group, _) =>
            group.LeastDays
        ),
        new(
            "matching.supply.under.target.in.days",
            "Days until the stock is expected under its target; 0 if it is now.",
            (group, today) => group.UnderTargetOn?.DayNumber - today.DayNumber
        ),
    ];
}
