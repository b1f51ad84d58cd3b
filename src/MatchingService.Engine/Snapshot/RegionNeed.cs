using MatchingService.Core.Supply.Need;
using MatchingService.Engine.Supply;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>What a region's stocks want on one date, and how its earlier days bear on whom to ask.</summary>
/// <param name="Yield">The donations to expect for a unit of a donor's best weight, under the region's policies.</param>
internal sealed record RegionNeed(IReadOnlyList<StockNeed> Stocks, double Yield, FairnessTerms Fairness)
{
    private const int RecentDays = 14;

    /// <returns>Null where no group has fresh stock and flows.</returns>
    public static async Task<RegionNeed?> ReadAsync(MatchingDb db, RegionDay day, CancellationToken cancellation)
    {
        var (region, today) = (day.Region, day.Date);
        if ((await SupplyReader.ReportsAsync(db, region, cancellation)).TrueForAll(report => report.IsStaleOn(today)))
        {
            return null;
        }

        var supplies = await SupplyReader.ProductsAsync(db, region, today, cancellation);
        var response = (
            await RegionFills.ReadAsync(db, new FillScope(region, today, today, [], day.Model.Id), cancellation)
        ).Response;
        double YieldOf(string? model) => NeedTerms.YieldOf(response, model);
        var sent = await EarlierInvitations.ReadAsync(db, region, today, YieldOf, cancellation);
        var terms = NeedTerms.Of(region.TargetStockDays, response);
        List<StockNeed> stocks =
        [
            .. supplies.SelectMany(supply => StockNeeds.Of(supply, [.. sent[supply.Product]], terms)),
        ];
        return stocks is []
            ? null
            : new(
                stocks,
                YieldOf(model: null) * await ShareOfBestAsync(db, day, cancellation),
                new(
                    day.Arms.Select(arm => arm.Policy.ToSpec()),
                    await PeriodLedger.SoFarAsync(db, day, arm: null, cancellation),
                    day.Recipients.Select(recipient => recipient.Priority)
                )
            );
    }

    /// <summary>How much of their donors' best weight the policies have lately matched.</summary>
    private static async Task<double> ShareOfBestAsync(MatchingDb db, RegionDay day, CancellationToken cancellation)
    {
        var recent = await db.EntriesOf(day.Region.Id, new Period(day.Date.AddDays(-RecentDays), day.Date), arm: null)
            .GroupBy(entry => entry.RegionId)
            .Select(all => new { Weight = all.Sum(entry => entry.Weight), Best = all.Sum(entry => entry.MaxWeight) })
            .SingleOrDefaultAsync(cancellation);
        return FairShares.ShareOfBest(recent?.Weight ?? 0, recent?.Best ?? 0);
    }
}
