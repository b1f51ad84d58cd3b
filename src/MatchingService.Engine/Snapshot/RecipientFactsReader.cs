using System.Text.Json;
using MatchingService.Core.Learning;
using MatchingService.Scoring.Features;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>What a model may know of each recipient on a date.</summary>
internal static class RecipientFactsReader
{
    private const int ActionRateDays = 90;
    private const int ActionRateMinNotifications = 50;

    public static async Task<RecipientFacts[]> ReadAsync(
        MatchingDb db,
        Region region,
        DateOnly date,
        Recipient[] recipients,
        CancellationToken cancellation
    )
    {
        // A notification that never arrived says nothing about the recipient.
        var rates = await db.LedgerOf(region.Id, date.AddDays(-ActionRateDays), date.AddDays(-1))
            .GroupBy(entry => entry.Row.RecipientId, entry => entry.Row)
            .Select(rows => new
            {
                rows.Key,
                Notifications = rows.Sum(row => (long)(row.Notifications - row.Failed - row.Cancelled)),
                Actions = rows.Sum(row => (long)row.MeaningfulActions),
            })
            .Where(total => total.Notifications >= ActionRateMinNotifications)
            .ToDictionaryAsync(total => total.Key, total => (float?)total.Actions / total.Notifications, cancellation);
        var records = await RecordsAsync(db, region, date, recipients, cancellation);
        return Array.ConvertAll(recipients, recipient => new RecipientFacts
        {
            Record = records[recipient.Id],
            IsEvent = recipient.Kind == RecipientKind.Event,
            PastActionRate = rates.GetValueOrDefault(recipient.Id),
            AttributesJson = recipient.Attributes is null
                ? null
                : JsonSerializer.Serialize(recipient.Attributes, StoredJson.Options),
        });
    }

    // Recipients that have retired or left are fitted too, since they show what distance and the days did.
    private static async Task<Dictionary<string, SiteRecord>> RecordsAsync(
        MatchingDb db,
        Region region,
        DateOnly date,
        Recipient[] recipients,
        CancellationToken cancellation
    )
    {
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
        return positions.ToDictionary(site => site.Key, site => records[site.Value]);
    }
}
