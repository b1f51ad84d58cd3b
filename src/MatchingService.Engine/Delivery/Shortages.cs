using MatchingService.Core.Graphs;
using MatchingService.Engine.Snapshot;
using MatchingService.Engine.Supply;
using MatchingService.Storage;

namespace MatchingService.Engine.Delivery;

/// <summary>Which blood groups are short now, in the products that some recipients collect.</summary>
internal sealed class Shortages(Dictionary<string, (GroupValues Values, Product Product)> byRecipient)
{
    public static async Task<Shortages> ReadAsync(MatchingDb db, IEnumerable<string> recipientIds, DateTimeOffset now)
    {
        var ids = recipientIds.Distinct().ToList();
        var stocked = await db
            .Recipients.Where(one => ids.Contains(one.Id) && db.Stock.Any(level => level.RegionId == one.RegionId))
            .Select(one => new
            {
                one.Id,
                one.RegionId,
                one.Product,
            })
            .ToListAsync();
        var byRecipient = new Dictionary<string, (GroupValues, Product)>();
        foreach (var recipients in stocked.GroupBy(one => one.RegionId))
        {
            var region = await db.Regions.AsNoTracking().SingleAsync(one => one.Id == recipients.Key);
            var today = region.DateAt(now);
            var values = new GroupValues(
                region,
                today,
                await SupplyReader.DaysOfStockAsync(db, region, today, default),
                []
            );
            foreach (var recipient in recipients)
            {
                byRecipient[recipient.Id] = (values, recipient.Product);
            }
        }

        return new(byRecipient);
    }

    /// <summary>A group's value is above 1 exactly while its stock is fresh and under the target.</summary>
    public bool IsShort(string recipientId, BloodGroup? group) =>
        byRecipient.TryGetValue(recipientId, out var stock) && stock.Values.Of(group, stock.Product) > 1;
}
