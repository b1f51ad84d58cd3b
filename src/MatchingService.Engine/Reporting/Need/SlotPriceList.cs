using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Need;

/// <summary>What one more slot is worth, by a region's latest <c>priced</c> plans.</summary>
/// <param name="planned">The visit dates that each plan covers.</param>
internal sealed class SlotPriceList(List<Period> planned, ILookup<(string RecipientId, DateOnly Date), double> prices)
{
    public static async Task<SlotPriceList> ReadAsync(MatchingDb db, Region region, CancellationToken cancellation)
    {
        var plans = await db
            .Plans.Where(plan => plan.RegionId == region.Id && plan.Prices != null)
            .Select(plan => new { plan.Summary, plan.SlotPrices })
            .ToListAsync(cancellation);
        return new SlotPriceList(
            plans.ConvertAll(plan => new Period(
                region.VisitWindowOf(plan.Summary.From).From,
                region.VisitWindowOf(plan.Summary.To).To
            )),
            plans
                .SelectMany(plan => plan.SlotPrices ?? [])
                .ToLookup(price => (price.RecipientId, price.Date), price => price.Price)
        );
    }

    /// <summary>An experiment's arms share the slots, so one more is worth the highest of their prices.</summary>
    /// <returns>Null where no plan covers the date, or where it was full before the plan was made.</returns>
    public double? Of(string recipientId, DateOnly date, bool hasRoom) =>
        prices.Contains((recipientId, date)) ? prices[(recipientId, date)].Max()
        : hasRoom && planned.Exists(dates => dates.From <= date && date <= dates.To) ? 0
        : null;
}
