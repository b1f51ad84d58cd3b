using MatchingService.Core.Supply;
using MatchingService.Engine.Reporting.Need;
using MatchingService.Engine.Reporting.Supply;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Overview;

/// <summary>A region's dates that runs have begun to fill, and its stock.</summary>
internal sealed record NeedFigures(IReadOnlyList<ProjectedOffer> Dates, RegionSupply Supply, DateOnly Today)
{
    public double? Slots => OfDates(date => date.Slots);

    /// <summary>What one date has over its slots fills no other's.</summary>
    public double? Filled => OfDates(date => Math.Min(date.Filled, date.Slots));

    public double? ShortDates => OfDates(date => date.Outlook == Outlook.Short ? 1 : 0);

    public double? ShortDrives => OfDates(date => date is { Outlook: Outlook.Short, Offer.IsEvent: true } ? 1 : 0);

    public IReadOnlyList<StockReport> Stock => Supply.Stock;

    public int? StaleGroups => Stock.Count > 0 ? Stock.Count(level => level.IsStaleOn(Today)) : null;

    public double? LowestStockDays => Stock.Where(level => !level.IsStaleOn(Today)).Min(level => level.Days);

    public static async Task<Dictionary<string, NeedFigures>> ReadAsync(
        MatchingDb db,
        SupplyFigures supplyFigures,
        List<Region> regions,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var dates = (await FillProjection.ReadAsync(db, regions, now, cancellation)).ToLookup(date =>
            date.Offer.RegionId
        );
        var supply = await supplyFigures.ReadAsync(db, regions, now, cancellation);
        return regions.ToDictionary(
            region => region.Id,
            region => new NeedFigures([.. dates[region.Id]], supply[region.Id], region.DateAt(now))
        );
    }

    private double? OfDates(Func<ProjectedOffer, double> part) => Dates.Count > 0 ? Dates.Sum(part) : null;
}
