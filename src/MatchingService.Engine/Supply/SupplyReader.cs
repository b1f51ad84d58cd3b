using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Supply;

/// <summary>Reads what a region's outlook rests on. The caller must have reached the region.</summary>
internal static class SupplyReader
{
    /// <summary>The outlook of each group and product that has stock or flows.</summary>
    public static async Task<List<GroupOutlook>> OutlooksAsync(
        MatchingDb db,
        Region region,
        DateOnly today,
        CancellationToken cancellation
    ) => [.. (await ProductsAsync(db, region, today, cancellation)).SelectMany(product => product.Outlooks())];

    /// <summary>All that is known of each product. Nothing is forecast until it is asked for.</summary>
    public static async Task<List<ProductSupply>> ProductsAsync(
        MatchingDb db,
        Region region,
        DateOnly today,
        CancellationToken cancellation
    )
    {
        var stock = await ReportsAsync(db, region, cancellation);
        var flows = await StoredFlows.ReadAsync(db, region, today, cancellation);
        var donations = await DonationsAsync(db, region, today, cancellation);
        var booked = await ComingBookings.ReadAsync(db, region, today, cancellation);
        return
        [
            .. Enum.GetValues<Product>()
                .Select(product => new ProductSupply
                {
                    Product = product,
                    Today = today,
                    Stock = stock.FindAll(report => report.Product == product),
                    Issued = flows.Of(product, days => days.Issued),
                    Collected = flows.Of(product, days => days.Collected),
                    Expired = flows.Of(product, days => days.Expired),
                    Donated = new(
                        LoggedCollections.Of([.. donations[product]], today, flows.Holidays),
                        today,
                        flows.Holidays
                    ),
                    Booked = booked.GetValueOrDefault(product),
                }),
        ];
    }

    /// <summary>The stock as it was given, by product and group.</summary>
    public static async Task<List<StockReport>> ReportsAsync(
        MatchingDb db,
        Region region,
        CancellationToken cancellation
    )
    {
        var levels = await db
            .Stock.AsNoTracking()
            .Where(level => level.RegionId == region.Id)
            .ToListAsync(cancellation);
        return [.. levels.OrderBy(level => (level.Product, level.BloodType)).Select(level => level.ToReport())];
    }

    /// <summary>The stock with its days. Where every fresh report gives them, no flow is read.</summary>
    public static async Task<List<StockReport>> DaysOfStockAsync(
        MatchingDb db,
        Region region,
        DateOnly today,
        CancellationToken cancellation
    )
    {
        var stock = await ReportsAsync(db, region, cancellation);
        return stock.TrueForAll(report => report.Days is not null || report.IsStaleOn(today))
            ? stock
            : await CompleteAsync(db, region, today, stock, cancellation);
    }

    /// <summary>The same reports, each with its missing figure worked out where the issues allow it.</summary>
    public static async Task<List<StockReport>> CompleteAsync(
        MatchingDb db,
        Region region,
        DateOnly today,
        List<StockReport> stock,
        CancellationToken cancellation
    )
    {
        var flows = await StoredFlows.ReadAsync(db, region, today, cancellation);
        var products = stock
            .GroupBy(report => report.Product)
            .ToDictionary(
                own => own.Key,
                own => new ProductSupply
                {
                    Product = own.Key,
                    Today = today,
                    Stock = [.. own],
                    Issued = flows.Of(own.Key, days => days.Issued),
                }
            );
        return stock.ConvertAll(report => products[report.Product].Complete(report));
    }

    private static async Task<ILookup<Product, DonationCount>> DonationsAsync(
        MatchingDb db,
        Region region,
        DateOnly today,
        CancellationToken cancellation
    )
    {
        var first = today.AddDays(-LoggedCollections.ReadDays);
        var tallies = await db
            .DonationTallies.AsNoTracking()
            .Where(tally => tally.RegionId == region.Id && tally.Date >= first)
            .ToListAsync(cancellation);
        return tallies.ToLookup(
            tally => (Product)tally.Product,
            tally => new DonationCount(
                tally.Date,
                tally.BloodType == GroupTally.Unknown ? null : (StockGroup)tally.BloodType,
                tally.Donations
            )
        );
    }
}
