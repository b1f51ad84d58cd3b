using System.Text.RegularExpressions;
using MatchingService.Core.Graphs;
using MatchingService.Tables;
using MatchingService.Tables.Values;

namespace MatchingService.Engine.Imports.Stock;

internal static partial class StockColumns
{
    public static readonly Column Region = new("region", "region id", "region name");
    public static readonly Column BloodType = new("bloodType", "blood group", "group", "type", "abo rh", "key");
    public static readonly Column Days = new(
        "days",
        "stock days",
        "days of stock",
        "days stock",
        "days of supply",
        "days supply",
        "days on hand",
        "days of cover",
        "days left",
        "value"
    );
    public static readonly Column Units = new(
        "units",
        "units on hand",
        "units in stock",
        "units available",
        "available units",
        "stock units",
        "on hand",
        "bags",
        "quantity",
        "qty"
    );

    public static readonly Column ReportedOn = new(
        "reportedOn",
        "date",
        "as of",
        "as of date",
        "as at",
        "as on",
        "report date",
        "reported",
        "reported at",
        "stock date",
        "inventory date",
        "snapshot date",
        "count date",
        "date time",
        "timestamp"
    );

    /// <summary>Beside the date of the report, the earlier of the two holds.</summary>
    public static readonly Column UpdatedOn = new(
        "updatedOn",
        "updated",
        "updated at",
        "last updated",
        "last updated on",
        "last updated at",
        "last update",
        "date updated",
        "last modified",
        "modified",
        "modified at"
    );

    public static Column[] All => [Region, BloodType, Days, Units, ReportedOn, UpdatedOn, ProductCells.Column];

    public static Doubts FlowDoubts { get; } =
        new(
            "a figure is not one group's red cells",
            header => OtherProductHeader().IsMatch(ColumnGuard.WordsOf(header)),
            cell => ProductOf(cell) is not (null or Product.Whole),
            header => $"map=product:{header} for the product"
        );

    public static Product? ProductOf(ReadOnlySpan<char> cell) => cell.IsEmpty ? null : ProductText.Parse(cell);

    public static bool IsOtherProduct(ReadOnlySpan<char> cell) => OtherProduct().IsMatch(cell);

    /// <param name="isDated">Whether a column dates the reports already.</param>
    public static Doubts DoubtsOf(bool isDated) =>
        new(
            "a figure is not today's stock of one group and product",
            header =>
                ColumnGuard.WordsOf(header) is var words
                && (OtherFigure().IsMatch(words) || (!isDated && OtherDay().IsMatch(words))),
            cell =>
                ProductText.Parse(cell) is not (null or Product.Whole)
                || (!isDated && !NumberText.Parse(cell, DecimalMark.Point).HasValue && Donors.BarWords.IsDate(cell)),
            header =>
                $"map=reportedOn:{header} for the date of the report, map=product:{header} for the product, a header such as O+ for a group"
        );

    [GeneratedRegex(
        @"\b(product|component|status|expired|quarantined?|plasma|platelets?|rh|rhd|rhesus)\b|^(unit|uom|measure|metric)$|^(o|a|b|ab)\b"
    )]
    private static partial Regex OtherFigure();

    [GeneratedRegex(@"\b(product|component|plasma|platelets?|rh|rhd|rhesus)\b")]
    private static partial Regex OtherProductHeader();

    [GeneratedRegex("plasma|platelet|cryo|granulocyte|buffy|^(ffp|rdp|sdp|plts?)\\b", RegexOptions.IgnoreCase)]
    private static partial Regex OtherProduct();

    [GeneratedRegex(@"\b(date|dated|time|timestamp|updated?|modified|week|month|year)\b")]
    private static partial Regex OtherDay();
}
