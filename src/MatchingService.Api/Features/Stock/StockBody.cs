using MatchingService.Api.Http;
using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using MatchingService.Storage.Records;
using MatchingService.Tables.Values;

namespace MatchingService.Api.Features.Stock;

/// <summary>The stock of one blood group and product. It needs <c>days</c>, <c>units</c> or both.</summary>
/// <example>{"bloodType": "O-", "days": 2}</example>
[ReadBackAs(typeof(StockView))]
internal record StockBody
{
    /// <summary>
    /// A blood group, or an ABO group such as <c>O</c> for both of its signs. A subtotal such as <c>all</c> is passed over.
    /// </summary>
    public required string BloodType { get; init; }

    /// <summary><c>whole</c>, which is red cells, unless given.</summary>
    public Product? Product { get; init; }

    /// <summary>How many days it will last. Unless given, it follows from the units and the forecast of issues.</summary>
    public double? Days { get; init; }

    /// <summary>The units on hand. Unless given, they follow from the days and the forecast of issues.</summary>
    public double? Units { get; init; }

    /// <returns>Null where it names no group.</returns>
    public StockLevel? ToLevel(string regionId, DateOnly today) =>
        StockGroupText.Parse(BloodType) is { } group
            ? new()
            {
                RegionId = regionId,
                BloodType = group,
                Product = Product ?? default,
                Days = Days,
                Units = Units,
                ReportedOn = today,
            }
            : null;
}

/// <summary>The stock of one blood group and product, and what follows from it today.</summary>
internal sealed record StockView : StockBody
{
    /// <summary><c>targetStockDays</c> over <c>days</c>, kept within 0.5 and 4. It is 1 without days, and once stale.</summary>
    public required double Value { get; init; }
    public required DateOnly ReportedOn { get; init; }

    /// <summary>Whether it is more than seven days old, and so ignored.</summary>
    public required bool Stale { get; init; }

    /// <summary>The figure that was not reported, and was worked out from the other; null for neither.</summary>
    public required StockFigure? Derived { get; init; }

    public static StockView Of(StockReport given, StockReport complete, Region region, DateOnly today) =>
        new()
        {
            BloodType = StockGroupText.Format(given.Group),
            Product = given.Product,
            Days = complete.Days,
            Units = complete.Units,
            Value = complete.ValueOn(today, region.TargetStockDays),
            ReportedOn = given.ReportedOn,
            Stale = given.IsStaleOn(today),
            Derived =
                given.Days != complete.Days ? StockFigure.Days
                : given.Units != complete.Units ? StockFigure.Units
                : null,
        };
}

/// <summary>One of the two measures of a stock.</summary>
internal enum StockFigure
{
    Days,
    Units,
}
