using MatchingService.Core.Graphs;
using MatchingService.Core.Supply.Forecasts;

namespace MatchingService.Core.Supply;

/// <summary>What a region knows of one product today, and the outlook of each group that follows from it.</summary>
internal sealed class ProductSupply
{
    /// <summary>Days of stock are units over the mean of the issues that are expected in so many days.</summary>
    private const int MeanDays = 28;

    public required Product Product { get; init; }
    public required DateOnly Today { get; init; }

    /// <summary>This product's, as they were given.</summary>
    public required IReadOnlyList<StockReport> Stock { get; init; }
    public required FlowHistory Issued { get; init; }
    public FlowHistory? Collected { get; init; }

    /// <summary>From <see cref="LoggedCollections"/>. It stands in for the groups that have no collections of their own.</summary>
    public FlowHistory? Donated { get; init; }
    public FlowHistory? Expired { get; init; }
    public BookedAhead? Booked { get; init; }

    /// <summary>A report with its missing figure worked out, where the issues allow it.</summary>
    public StockReport Complete(StockReport report)
    {
        if (report is { Days: not null, Units: not null })
        {
            return report;
        }

        var days = report.Days ?? DaysOf(report.Group, report.Units);
        return report with
        {
            Days = days ?? DaysOf(report.Group.Abo(), SumOfSigns(report.Group.Abo())?.Units),
            Units = report.Units ?? (days * DailyIssuesOf(report.Group)),
        };
    }

    /// <summary>One for each group that has stock or flows. No blood is in two of them.</summary>
    public List<GroupOutlook> Outlooks()
    {
        var named = StockReport
            .InForce(Stock)
            .Select(report => report.Group)
            .Concat(Issued.Groups)
            .Concat(Collected?.Groups ?? [])
            .Concat(Expired?.Groups ?? [])
            .ToHashSet();
        var groups = (named.Count > 0 ? named : [.. Donated?.Groups ?? []])
            .GroupBy(group => group.Abo())
            .SelectMany(family =>
                IsCountedWhole(family.Key) || family.All(group => group == family.Key) ? [family.Key]
                : family.Contains(family.Key) ? family.Key.Signs()
                : family.AsEnumerable()
            )
            .OrderBy(group => (group.Abo().IsAbo() ? 0 : 1, group.Abo(), group));
        var collected = new Lazy<double>(() =>
            Enum.GetValues<StockGroup>()
                .Where(group => group == group.Abo())
                .Sum(group =>
                    group.IsAbo() && Collected?.Knows(group) != true
                        ? group.Signs().Sum(sign => DailyCollected(sign) ?? 0)
                        : DailyCollected(group) ?? 0
                )
        );
        return [.. groups.Select(group => OutlookOf(group, collected))];
    }

    /// <summary>The history that a group's collections are forecast from.</summary>
    public FlowHistory? CollectionsOf(StockGroup group) => Collected?.ForecastOf(group) is null ? Donated : Collected;

    private GroupOutlook OutlookOf(StockGroup group, Lazy<double> allCollected)
    {
        var collected = UsualCollections(group);
        if (collected is not null && Booked is not null)
        {
            var share = allCollected.Value > 0 ? DailyCollected(group)!.Value / allCollected.Value : 0;
            collected = Booked.Inform(collected, group, share, Today);
        }

        var own = Stock.FirstOrDefault(report => report.Group == group);
        var signs = SumOfSigns(group);
        var report = signs is not null && !(own?.ReportedOn > signs.ReportedOn) ? signs : own;
        return new(group, Product, Today, report is null ? null : Complete(report), Issued.ForecastOf(group), collected)
        {
            Expired = Expired?.ForecastOf(group),
            DailyIssues = DailyIssuesOf(group),
            WorkBack = units =>
                PastStock.Of(
                    units,
                    Issued.PastOf(group),
                    CollectionsOf(group)?.PastOf(group) ?? [],
                    Expired?.PastOf(group) ?? [],
                    DailyIssuesOf(group) ?? 0
                ),
        };
    }

    // The signs are told apart only where the stock and both flows all do so.
    private bool IsCountedWhole(StockGroup abo) =>
        StockReport.InForce(Stock).Exists(report => report.Group == abo && !report.IsStaleOn(Today))
        || ((FlowHistory?[])[Issued, Collected]).Any(flow => flow?.Knows(abo) == true && !abo.Signs().All(flow.Knows));

    private StockReport? SumOfSigns(StockGroup abo)
    {
        var signs = Stock.Where(report => report.Group != abo && abo.Covers(report.Group)).ToList();
        if (signs is not [var one, var other])
        {
            return null;
        }

        var units =
            (one.Units ?? (one.Days * DailyIssuesOf(one.Group)))
            + (other.Units ?? (other.Days * DailyIssuesOf(other.Group)));
        return units is null ? null : new(abo, Product, null, units, signs.Min(report => report.ReportedOn));
    }

    private FlowForecast? UsualCollections(StockGroup group) => CollectionsOf(group)?.ForecastOf(group);

    private double? DailyCollected(StockGroup group) =>
        UsualCollections(group)?.Total(Today, MeanDays).Expected / MeanDays;

    private double? DailyIssuesOf(StockGroup group) =>
        Issued.ForecastOf(group)?.Total(Today, MeanDays).Expected / MeanDays;

    private double? DaysOf(StockGroup group, double? units) =>
        units is { } known ? GroupOutlook.DaysOf(known, DailyIssuesOf(group)) : null;
}
