using MatchingService.Storage;
using MatchingService.Storage.Queries;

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
            var erased = ids.Count(id => !stored.ContainsKey(id));
            return new AckResult(marked + updated, ids.Length - updated - erased, erased);
        });
}

/// <summary>What became of one notification.</summary>
internal sealed record Ack
{
    public required Guid Id { get; init; }

    public required AckStatus Status { get; init; }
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
