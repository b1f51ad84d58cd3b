using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using MatchingService.Core.Supply.Forecasts;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Supply;

/// <summary>What will happen to a region's stock if nothing is changed.</summary>
/// <param name="From">Today.</param>
/// <param name="Items">By product, group and date.</param>
/// <param name="Past">Up to 28 days before today, in the same order. They are worked back by the flows, as far as no day is missing.</param>
/// <param name="Groups">Each group and product in brief.</param>
/// <param name="Warnings">Says so where there is not enough data, and what is missing.</param>
internal sealed record SupplyReport(
    string Region,
    DateOnly From,
    DateOnly To,
    double TargetStockDays,
    IReadOnlyList<SupplyDay> Items,
    IReadOnlyList<PastStockDay> Past,
    IReadOnlyList<GroupSupply> Groups,
    IReadOnlyList<string> Warnings
)
{
    public const int DefaultDays = 28;

    public static SupplyReport Of(Region region, DateOnly today, int days, List<GroupOutlook> known)
    {
        var outlooks = known.Count > 0 ? known : [.. WithoutData(today)];
        return new(
            region.Id,
            today,
            today.AddDays(days - 1),
            region.TargetStockDays,
            [.. outlooks.SelectMany(outlook => DaysOf(outlook, days))],
            [.. outlooks.SelectMany(PastOf)],
            outlooks.ConvertAll(outlook => GroupSupply.Of(outlook, region, days)),
            [.. SupplyWarnings.Of(outlooks)]
        );
    }

    private static IEnumerable<GroupOutlook> WithoutData(DateOnly today) =>
        Enum.GetValues<StockGroup>()
            .Where(group => group <= StockGroup.ABPositive)
            .Select(group => new GroupOutlook(group, Product.Whole, today, null, null, null));

    private static IEnumerable<PastStockDay> PastOf(GroupOutlook outlook) =>
        (outlook.Projection?.Expected(outlook.Today, 1) ?? [])
            .SelectMany(outlook.WorkBack)
            .Take(DefaultDays)
            .Select(
                (units, back) =>
                    new PastStockDay(
                        outlook.Group,
                        outlook.Product,
                        outlook.Today.AddDays(-1 - back),
                        Math.Round(Math.Max(0, units), 2)
                    )
            )
            .Reverse();

    private static IEnumerable<SupplyDay> DaysOf(GroupOutlook outlook, int days)
    {
        var units = outlook.Projection?.Estimates(outlook.Today, days);
        if (units is null && outlook.Stock is { Units: { } counted } stock && stock.ReportedOn == outlook.Today)
        {
            units = [new(counted, counted, counted)];
        }

        return Enumerable
            .Range(0, days)
            .Select(day => new SupplyDay(
                outlook.Group,
                outlook.Product,
                outlook.Today.AddDays(day),
                On(outlook.Issued, day),
                On(outlook.Collected, day),
                units?.ElementAtOrDefault(day)?.Rounded()
            ));

        Estimate? On(FlowForecast? flow, int day) =>
            flow?.On(outlook.Today.AddDays(day)) is { } one
                ? new Estimate(one.Expected, one.Low, one.High).Rounded()
                : null;
    }
}

/// <summary>One group and product on one date. A figure without enough data is null.</summary>
/// <param name="Collected">With what is booked for the date.</param>
/// <param name="Units">On hand at the start of the date.</param>
internal sealed record SupplyDay(
    StockGroup BloodType,
    Product Product,
    DateOnly Date,
    Estimate? Issued,
    Estimate? Collected,
    Estimate? Units
);

/// <summary>The units of one group and product that were on hand at the start of an earlier date.</summary>
internal sealed record PastStockDay(StockGroup BloodType, Product Product, DateOnly Date, double Units);

/// <summary>Where one group and product is heading. A figure without enough data is null.</summary>
/// <param name="Days">The days of stock today: the latest report, carried forward where the flows allow it.</param>
/// <param name="LeastDays">The fewest days of stock that are expected on any of the dates.</param>
/// <param name="UnderTargetOn">The first date that is expected under the target. Null too where none is.</param>
/// <param name="TargetUnits">The units that last <c>targetStockDays</c>.</param>
internal sealed record GroupSupply(
    StockGroup BloodType,
    Product Product,
    double? Days,
    double? LeastDays,
    DateOnly? UnderTargetOn,
    double? TargetUnits
)
{
    public static GroupSupply Of(GroupOutlook outlook, Region region, int days)
    {
        var expected = outlook.ExpectedDays(days)?.Select(figure => Math.Round(figure, 2)).ToList();
        var under = expected?.FindIndex(figure => figure < region.TargetStockDays);
        return new(
            outlook.Group,
            outlook.Product,
            expected?[0] ?? (outlook.Stock?.IsStaleOn(outlook.Today) == false ? outlook.Stock.Days : null),
            expected?.Min(),
            under >= 0 ? outlook.Today.AddDays(under.Value) : null,
            outlook.DailyIssues is { } daily ? Math.Round(daily * region.TargetStockDays, 2) : null
        );
    }
}
