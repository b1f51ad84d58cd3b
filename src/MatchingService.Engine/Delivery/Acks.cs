using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Delivery;

/// <summary>Stores what senders report. Triggers then bring the figures and the K-day limit into step.</summary>
internal static class Acks
{
    public static Task<AckResult> RecordAsync(MatchingDb db, Ack[] acks) =>
        db.InTransactionAsync(async () =>
        {
            Guid[] sent = [.. acks.Where(ack => ack.Status == AckStatus.Sent).Select(ack => ack.Id)];
            var changed = await SentMarks.MarkAsync(db, sent);
            var marked = changed.Count;

            // An id that is given twice is marked once.
            var notMarked = sent.Where(id => !changed.Remove(id)).ToList();
            Guid[] ids = [.. notMarked, .. acks.Where(ack => ack.Status != AckStatus.Sent).Select(ack => ack.Id)];
            if (ids.Length == 0)
            {
                return new AckResult(marked, Unchanged: 0, Erased: 0);
            }

            var stored = await IssuedIds.LockAsync(db, ids);
            var updated = await db.Database.ExecuteSqlAsync(
                $"""
                UPDATE notifications SET status = CASE WHEN id = ANY({notMarked}) THEN 'sent' ELSE 'failed' END
                WHERE id = ANY({ids}) AND (status = 'chosen' OR (status <> 'sent' AND id = ANY({notMarked})))
                """
            );
            if (stored.Values.Any(row => row.Status == NotificationStatus.Cancelled))
            {
                await db.Database.ExecuteSqlAsync($"SELECT take_back({ids})");
            }

            await MarkUnreachableAsync(
                db,
                [.. acks.Where(ack => ack.Reason == AckReason.Undeliverable).Select(ack => ack.Id)]
            );
            var erased = ids.Count(id => !stored.ContainsKey(id));
            return new AckResult(marked + updated, ids.Length - updated - erased, erased);
        });

    // Whatever the notification's status: a provider often takes a message first, and reports the dead number later.
    private static async Task MarkUnreachableAsync(MatchingDb db, Guid[] ids)
    {
        if (ids.Length > 0)
        {
            await db.Database.ExecuteSqlAsync(
                $"""
                UPDATE donors SET unreachable = true
                WHERE NOT unreachable AND id IN (SELECT donor_id FROM notifications WHERE id = ANY({ids}))
                """
            );
        }
    }
}

/// <summary>What became of one notification.</summary>
internal sealed record Ack
{
    public required Guid Id { get; init; }

    public required AckStatus Status { get; init; }

    /// <summary>With <c>failed</c>: <c>undeliverable</c> bars the donor until a PUT clears their <c>unreachable</c>.</summary>
    public AckReason? Reason { get; init; }
}

/// <summary>Why a send failed.</summary>
internal enum AckReason
{
    Undeliverable,
}

/// <summary>Whether the donor got the notification.</summary>
internal enum AckStatus
{
    Sent,
    Failed,
}

/// <summary>What a batch of acks did.</summary>
/// <param name="Unchanged">Repeats, and failures of notifications that were already sent or cancelled.</param>
/// <param name="Erased">Notifications that erasure or retention has removed.</param>
internal sealed record AckResult(int Updated, int Unchanged, int Erased);
