using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;

namespace MatchingService.Core.Supply;

/// <summary>The stock of one group and product at the start of a date, in days, in units or in both.</summary>
internal sealed record StockReport(StockGroup Group, Product Product, double? Days, double? Units, DateOnly ReportedOn)
{
    public const double MaxDays = 365;

    /// <summary>A report holds on its own date and for this many days after it.</summary>
    public const int HoldsForDays = 7;

    public bool IsStaleOn(DateOnly date) => date > ReportedOn.AddDays(HoldsForDays);

    /// <summary>What a donation to it is worth. It is 1 at the target, without days, and once stale.</summary>
    public double ValueOn(DateOnly date, double targetDays) =>
        Days is { } days && !IsStaleOn(date) ? StockValue.Of(days, targetDays) : 1;

    /// <summary>The latest report that covers a group. Of two on one date, that of the group itself.</summary>
    public static StockReport? Covering(IEnumerable<StockReport> stock, StockGroup group, Product product) =>
        stock
            .Where(report => report.Product == product && report.Group.Covers(group))
            .MaxBy(report => (report.ReportedOn, report.Group == group));

    /// <summary>The reports that no later or finer one has replaced.</summary>
    public static List<StockReport> InForce(IReadOnlyList<StockReport> stock) =>
        [
            .. stock.Where(report =>
                report
                    .Group.Signs()
                    .DefaultIfEmpty(report.Group)
                    .Any(group => Covering(stock, group, report.Product) == report)
            ),
        ];
}
