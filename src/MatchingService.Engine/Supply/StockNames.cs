using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using MatchingService.Tables.Values;

namespace MatchingService.Engine.Supply;

/// <summary>How messages name a stock: "O-" for red cells, and "O- platelets" for another product.</summary>
internal static class StockNames
{
    public static string Of(StockGroup group, Product product) =>
        StockGroupText.Format(group) + (product == Product.Whole ? "" : $" {product.ToText()}");

    public static string List(IEnumerable<(StockGroup Group, Product Product)> stocks) =>
        string.Join(", ", stocks.Select(stock => Of(stock.Group, stock.Product)));
}
