using MatchingService.Engine.Delivery;
using MatchingService.Storage;

namespace MatchingService.Engine.FollowUps;

/// <summary>Stores what senders report of follow-ups, by the rules of <see cref="Acks"/>.</summary>
internal static class FollowUpAcks
{
    /// <summary>
    /// An id that was never given out, or is of a region that the caller cannot reach; null for none. One whose row has
    /// been erased is known, so an erasure cannot make a sender's whole batch fail.
    /// </summary>
    public static async Task<Guid?> FindUnknownAsync(MatchingDb db, Guid[] ids)
    {
        var unknown = await db
            .Database.SqlQuery<Guid>(
                $"""
                SELECT given FROM unnest({ids}) AS given CROSS JOIN installation LEFT JOIN follow_ups f ON f.id = given
                WHERE given <> follow_up_id(erasure_salt, uuid_send(given))
                    OR {db.Caller.IsScoped} AND f.region_id <> ALL({db.Caller.Regions?.ToList()
                    ?? []}) AND f.id IS NOT NULL
                """
            )
            .ToListAsync();
        return unknown.Count > 0 ? unknown[0] : null;
    }

    public static Task<AckResult> RecordAsync(MatchingDb db, Ack[] acks) =>
        db.InTransactionAsync(async () =>
        {
            Guid[] IdsOf(Func<Ack, bool> which) => [.. acks.Where(which).Select(ack => ack.Id)];

            var ids = IdsOf(_ => true);
            var sent = IdsOf(ack => ack.Status == AckStatus.Sent);
            if (IdsOf(ack => ack.Reason == AckReason.Undeliverable) is [_, ..] undeliverable)
            {
                await db.Database.ExecuteSqlAsync(
                    $"""
                    UPDATE donors SET unreachable = true
                    WHERE NOT unreachable AND id IN (SELECT donor_id FROM follow_ups WHERE id = ANY({undeliverable}))
                    """
                );
            }

            // What a donor has heard decides what they are due. A plain send of all but a move changes none of that.
            await db.LockAsync(AdvisoryLock.FollowUps);
            await db.Database.ExecuteSqlAsync(
                $"""
                INSERT INTO follow_up_causes (donor_ids)
                SELECT array_agg(donor_id) FROM follow_ups
                WHERE id = ANY({ids}) AND status <> 'sent' AND (status <> 'chosen' OR kind = 'moved') HAVING count(*) > 0
                """
            );
            var updated = await db.Database.ExecuteSqlAsync(
                $"""
                UPDATE follow_ups SET status = CASE WHEN id = ANY({sent}) THEN 'sent' ELSE 'failed' END
                WHERE id = ANY({ids}) AND (status = 'chosen' OR (status <> 'sent' AND id = ANY({sent})))
                """
            );
            var stored = await db.FollowUps.Where(row => ids.Contains(row.Id)).Select(row => row.Id).ToHashSetAsync();
            var erased = ids.Count(id => !stored.Contains(id));
            return new AckResult(updated, ids.Length - updated - erased, erased);
        });
}
