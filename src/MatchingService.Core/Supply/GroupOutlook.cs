using MatchingService.Core.Graphs;
using MatchingService.Core.Supply.Forecasts;

namespace MatchingService.Core.Supply;

/// <summary>What will happen to one group and product if nothing is changed. A part without enough data is null.</summary>
/// <param name="Stock">The latest report, with its missing figure worked out. It may be stale.</param>
/// <param name="Collected">With what is booked.</param>
internal sealed record GroupOutlook(
    StockGroup Group,
    Product Product,
    DateOnly Today,
    StockReport? Stock,
    FlowForecast? Issued,
    FlowForecast? Collected
)
{
    public FlowForecast? Expired { get; init; }

    /// <summary>Given today's units, those of each earlier day from yesterday back. See <see cref="PastStock"/>.</summary>
    public Func<double, IEnumerable<double>> WorkBack { get; init; } = _ => [];

    /// <summary>The units that one day of stock stands for.</summary>
    public double? DailyIssues { get; init; }

    /// <summary>Null without fresh stock, issues and collections. A change of zone can leave a report dated tomorrow.</summary>
    public StockProjection? Projection =>
        Stock is { Units: { } units } && !Stock.IsStaleOn(Today) && Issued is not null && Collected is not null
            ? new(Product, units, Stock.ReportedOn < Today ? Stock.ReportedOn : Today, Issued, Collected, Expired)
            : null;

    public static double? DaysOf(double units, double? dailyIssues) =>
        units == 0 ? 0
        : dailyIssues is { } daily ? Math.Min(StockReport.MaxDays, units / daily)
        : null;

    /// <summary>The days of stock to expect at the start of each day from today; null without a projection.</summary>
    public double[]? ExpectedDays(int days) =>
        Projection is { } projection
            ? Array.ConvertAll(projection.Expected(Today, days), units =>
                DailyIssues == 0 ? StockReport.MaxDays : DaysOf(units, DailyIssues)!.Value
            )
            : null;
}
