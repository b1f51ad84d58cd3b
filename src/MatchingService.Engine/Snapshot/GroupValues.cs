using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using MatchingService.Engine.Supply;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>
/// What an action by a donor of each blood group is worth on one date, by the stock of the product that a recipient
/// collects.
/// </summary>
internal sealed class GroupValues
{
    private static readonly BloodGroup[] Groups = Enum.GetValues<BloodGroup>();

    /// <summary>By product and group.</summary>
    private readonly double[][] values;
    private readonly DonorValue[] ofGroup;

    /// <param name="products">What each of the day's recipients collects.</param>
    public GroupValues(Region region, DateOnly date, IReadOnlyList<StockReport> stock, Product[] products)
    {
        values = Array.ConvertAll(Enum.GetValues<Product>(), product =>
            Array.ConvertAll(Groups, group =>
                StockReport.Covering(stock, (StockGroup)group, product)?.ValueOn(date, region.TargetStockDays) ?? 1
            )
        );
        ofGroup = Array.ConvertAll(Groups, group =>
            DonorValue.Of(Array.ConvertAll(products, product => Of(group, product)))
        );
        All = [.. products.Distinct().Order().SelectMany(product => values[(int)product])];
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

    /// <summary>By each product that is collected, and then by the group's number.</summary>
    public IReadOnlyList<double> All { get; }

    /// <summary>Whether every group has the value 1 everywhere, as where there is no stock.</summary>
    public bool AreAllOne => All.All(value => value == 1);

    /// <returns>1 for an unknown group.</returns>
    public DonorValue Of(BloodGroup? group) => group is { } known ? ofGroup[(int)known] : DonorValue.One;

    /// <inheritdoc cref="Of(BloodGroup?)"/>
    public double Of(BloodGroup? group, Product product) => group is { } known ? values[(int)product][(int)known] : 1;
}
