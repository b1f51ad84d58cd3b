using MatchingService.Core.Supply;

namespace MatchingService.Tables.Values;

/// <summary>The groups of stock and flows: any spelling of a blood group, with or without its Rh.</summary>
internal static class StockGroupText
{
    public static string Format(StockGroup group) =>
        group.IsAbo() ? group.ToString() : BloodGroupText.Format((Core.Graphs.BloodGroup)group);

    public static StockGroup? Parse(ReadOnlySpan<char> text) =>
        (StockGroup?)BloodGroupText.Parse(text) ?? ((StockGroup?)BloodGroupText.Parse($"{text} pos"))?.Abo();

    /// <summary>Whether a cell that should name a group or a product stands for the sum of them all.</summary>
    public static bool IsSubtotal(ReadOnlySpan<char> text) =>
        Column.KeyOf(text)
            is "all"
                or "total"
                or "totals"
                or "subtotal"
                or "grandtotal"
                or "sum"
                or "overall"
                or "combined"
                or "allgroups"
                or "alltypes"
                or "allbloodgroups"
                or "allbloodtypes"
                or "allproducts";
}
