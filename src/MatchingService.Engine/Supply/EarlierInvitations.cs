using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using MatchingService.Core.Supply.Need;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Supply;

/// <summary>
/// Reads what a region's invitations and appeals should bring, from two tallies and no notification. One knows each
/// date's blood groups. The other knows when its invitations were sent and for which product, and is read for recent dates.
/// </summary>
internal static class EarlierInvitations
{
    private const int ReadDays = 365;
    private const int RecentDays = 14;

    /// <param name="yieldOf">The donations for a unit of a model's weight. Null is today's model.</param>
    public static async Task<ILookup<Product, SentInvitations>> ReadAsync(
        MatchingDb db,
        Region region,
        DateOnly today,
        Func<string?, double> yieldOf,
        CancellationToken cancellation
    )
    {
        var (first, firstRecent) = (today.AddDays(-ReadDays), today.AddDays(-RecentDays));
        var groups = await db
            .GroupTallies.AsNoTracking()
            .Where(tally => tally.RegionId == region.Id && tally.Date >= first && tally.Expected > 0)
            .OrderBy(tally => tally.Date)
            .ThenBy(tally => tally.BloodType)
            .ToListAsync(cancellation);
        var recent = await db
            .Database.SqlQuery<Part>(
                $"""
                SELECT b.date AS sent_on, visit_date, product_number(p.product) AS product, model,
                    sum(weight) AS weight, sum(expected) AS expected
                FROM scored_batches b
                CROSS JOIN LATERAL (
                    SELECT recipient_id, visit_date, weight, expected FROM invitation_tallies
                    WHERE run_id = b.id AND visit_date >= {firstRecent} AND notifications > 0 OFFSET 0) AS i
                JOIN recipients p ON p.id = i.recipient_id
                WHERE b.region_id = {region.Id} AND b.date >= {firstRecent.AddDays(
                    -region.NoticeDays - region.VisitDays
                )}
                GROUP BY 1, 2, 3, 4 HAVING sum(expected) > 0 ORDER BY 1, 2, 3, 4
                """
            )
            .ToListAsync(cancellation);

        // An older date is taken to have had the least notice, and the products of the recent ones.
        var products = recent
            .AggregateBy(part => part.Product, 0.0, (sum, part) => sum + part.Expected)
            .DefaultIfEmpty(new((short)Product.Whole, 1))
            .ToList();
        IEnumerable<Part> Assumed(DateOnly date) =>
            products.Select(own => new Part(
                date.AddDays(-region.NoticeDays),
                date,
                own.Key,
                Model: null,
                own.Value / region.SlotsPerAction,
                own.Value
            ));

        var byDate = recent.ToLookup(part => part.VisitDate);
        return (
            from tally in groups
            let parts = (byDate.Contains(tally.Date) ? byDate[tally.Date] : Assumed(tally.Date)).ToList()
            let share = tally.Expected / parts.Sum(part => part.Expected)
            let own = tally.BloodType == GroupTally.Unknown ? null : (StockGroup?)tally.BloodType
            from part in parts
            select (
                part.Product,
                Sent: new SentInvitations(part.SentOn, tally.Date, own, share * part.Weight * yieldOf(part.Model))
            )
        ).ToLookup(one => (Product)one.Product, one => one.Sent);
    }

    private sealed record Part(
        DateOnly SentOn,
        DateOnly VisitDate,
        short Product,
        string? Model,
        double Weight,
        double Expected
    );
}
