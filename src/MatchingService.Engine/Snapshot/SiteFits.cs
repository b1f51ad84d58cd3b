using MatchingService.Core.Learning;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>
/// Gives a day its <see cref="SiteFit"/>. A fit reads months of tallies for each recipient, so a region with very many
/// keeps one for up to a week.
/// </summary>
internal static class SiteFits
{
    private const int RecipientsForEachDayKept = 400;
    private const int MostDaysKept = 7;

    public static async Task<SiteFit> ReadAsync(
        MatchingDb db,
        Region region,
        DateOnly date,
        Recipient[] recipients,
        CancellationToken cancellation
    )
    {
        var tooOld = date.AddDays(-DaysKept(recipients));
        var kept = db
            .SiteFits.AsNoTracking()
            .Where(fit => fit.RegionId == region.Id && fit.Date > tooOld && fit.Date <= date);
        return (DaysKept(recipients) > 1 ? await kept.SingleOrDefaultAsync(cancellation) : null)
            ?? await FitAsync(db, region, date, recipients, cancellation);
    }

    /// <summary>Keeps a fit that the day has made, if later days will use it. The caller saves the change.</summary>
    public static async Task KeepAsync(MatchingDb db, RegionDay day, CancellationToken cancellation)
    {
        if (DaysKept(day.Recipients) > 1 && day.SiteFit.Date == day.Date)
        {
            await db.SiteFits.Where(fit => fit.RegionId == day.Region.Id).ExecuteDeleteAsync(cancellation);
            db.Add(day.SiteFit);
        }
    }

    private static int DaysKept(Recipient[] recipients) =>
        Math.Min(recipients.Length / RecipientsForEachDayKept, MostDaysKept);

    private static async Task<SiteFit> FitAsync(
        MatchingDb db,
        Region region,
        DateOnly date,
        Recipient[] recipients,
        CancellationToken cancellation
    )
    {
        // A notification that never arrived says nothing about the recipient.
        var rates = await db.LedgerOf(region.Id, date.AddDays(-ActionRate.Days), date.AddDays(-1))
            .GroupBy(entry => entry.Row.RecipientId, entry => entry.Row)
            .Select(rows => new
            {
                rows.Key,
                Notifications = rows.Sum(row => (long)(row.Notifications - row.Failed - row.Cancelled)),
                Actions = rows.Sum(row => (long)row.MeaningfulActions),
            })
            .Where(total => total.Notifications >= ActionRate.FewestNotifications)
            .ToDictionaryAsync(total => total.Key, total => (float)total.Actions / total.Notifications, cancellation);

        // Recipients that have retired or left are fitted too, since they show what distance and the days did.
        var totals = await db.SiteTotalsAsync(region.Id, date, cancellation);
        var ids = recipients.Select(recipient => recipient.Id).Union(totals.Select(total => total.RecipientId));
        var positions = ids.Index().ToDictionary(site => site.Item, site => site.Index);
        var records = SiteResponse.Fit(
            positions.Count,
            totals.Select(total => new SiteCount(
                positions[total.RecipientId],
                total.AgeDays,
                total.Band,
                total.Notifications,
                total.Actions
            ))
        );
        return new SiteFit
        {
            RegionId = region.Id,
            Date = date,
            Records = positions.ToDictionary(site => site.Key, site => records[site.Value] with { Bands = null }),
            Bands = records.FirstOrDefault().Bands ?? [],
            ActionRates = rates,
        };
    }
}
