using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using MatchingService.Engine.Supply;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>What an action by a donor of each blood group is worth on one date, by the region's stock.</summary>
internal sealed class GroupValues
{
    private readonly double[] values;

    public GroupValues(Region region, DateOnly date, IReadOnlyList<StockLevel> levels)
    {
        List<StockReport> stock = [.. levels.Select(level => level.ToReport())];
        values = Array.ConvertAll(Enum.GetValues<BloodGroup>(), group =>
            StockReport.Covering(stock, (StockGroup)group, Product.Whole)?.ValueOn(date, region.TargetStockDays) ?? 1
        );
        var stale = StockReport.InForce(stock).FindAll(report => report.IsStaleOn(date));
        if (stale.Count > 0)
        {
            Warning =
                $"The stock of {StockNames.List(stale.Select(report => (report.Group, report.Product)).Order())} is more than "
                + $"{StockReport.HoldsForDays} days old, and is ignored. Report it with PUT /regions/{{id}}/stock.";
        }
    }

    /// <summary>Names the groups whose stock is stale; null where none is.</summary>
    public string? Warning { get; }

    /// <summary>By the group's number.</summary>
    public IReadOnlyList<double> All => values;

    /// <summary>Whether every group has the value 1, as where there is no stock.</summary>
    public bool AreAllOne => values.All(value => value == 1);

    /// <returns>1 for an unknown group.</returns>
    public double Of(BloodGroup? group) => group is { } known ? values[(int)known] : 1;
}
