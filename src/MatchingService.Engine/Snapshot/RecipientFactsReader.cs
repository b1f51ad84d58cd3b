using System.Text.Json;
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
        return Array.ConvertAll(recipients, recipient => new RecipientFacts
        {
            IsEvent = recipient.Kind == RecipientKind.Event,
            PastActionRate = rates.GetValueOrDefault(recipient.Id),
            AttributesJson = recipient.Attributes is null
                ? null
                : JsonSerializer.Serialize(recipient.Attributes, StoredJson.Options),
        });
    }
}
