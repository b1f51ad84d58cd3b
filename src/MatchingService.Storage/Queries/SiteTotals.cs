using MatchingService.Core.Learning;

namespace MatchingService.Storage.Queries;

/// <param name="AgeDays">See <see cref="SiteCount.AgeGroupOf"/>.</param>
internal sealed record SiteTotal(
    string RecipientId,
    int AgeDays,
    int Band,
    int Familiarity,
    long Notifications,
    long Actions
);

internal static class SiteTotals
{
    /// <summary>The region's notifications of the <see cref="SiteCount.WindowDays"/> before a date.</summary>
    public static Task<List<SiteTotal>> SiteTotalsAsync(
        this MatchingDb db,
        string regionId,
        DateOnly date,
        CancellationToken cancellation
    )
    {
        int[] groups = [.. Enumerable.Range(1, SiteCount.WindowDays).Select(SiteCount.AgeGroupOf)];
        var from = date.AddDays(-SiteCount.WindowDays);

        // OFFSET 0 keeps this a look-up for each run. The order makes sums of the totals the same every time.
        return db
            .Database.SqlQuery<SiteTotal>(
                $"""
                SELECT recipient_id, age_days, band, familiarity,
                    sum(notifications) AS notifications, sum(meaningful_actions) AS actions
                FROM (
                    SELECT id, ({groups})[{date} - date] AS age_days FROM runs
                    WHERE region_id = {regionId} AND date >= {from} AND date < {date} OFFSET 0) AS run,
                LATERAL (SELECT * FROM site_tallies WHERE run_id = run.id OFFSET 0) AS tally
                GROUP BY 1, 2, 3, 4 ORDER BY 1, 2, 3, 4
                """
            )
            .ToListAsync(cancellation);
    }
}
