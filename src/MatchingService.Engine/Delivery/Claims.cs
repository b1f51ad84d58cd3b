using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Delivery;

/// <summary>
/// Shares today's unsent notifications among senders, so that each has one sender at a time. Those of appeals go first,
/// and alone outside a region's sending hours.
/// </summary>
internal static class Claims
{
    /// <param name="regionId">Null for every region.</param>
    public static async Task<List<ClaimedNotification>> LeaseAsync(
        MatchingDb db,
        string? regionId,
        int limit,
        DateTimeOffset now,
        DateTimeOffset until
    )
    {
        await SendingHold.RequireOffAsync(db);

        var quiet = db.RegionClocks.Where(clock => !clock.IsSending).Select(clock => clock.RegionId);

        // Every claim takes its batches' locks in this order, so two cannot deadlock.
        var batches = await db
            .Batches.Where(batch => batch.ExpiresAt > now && batch.Sequence != null)
            .Where(batch => regionId == null || batch.RegionId == regionId)
            .Where(batch => batch.AppealId != null || !quiet.Contains(batch.RegionId))
            .Where(batch =>
                batch.Notified
                > db.Leases.Where(lease => lease.BatchId == batch.Id && lease.Until > now)
                    .Sum(lease => lease.LastNumber - lease.FirstNumber + 1)
            )
            .OrderBy(batch => batch.AppealId == null)
            .ThenBy(batch => batch.ExpiresAt)
            .ThenBy(batch => batch.Sequence)
            .Select(batch => new OpenBatch(
                batch.Id,
                batch.Notified,
                db.Runs.Where(run => run.Id == batch.Id).Select(run => run.ModelId).FirstOrDefault()
            ))
            .ToListAsync();
        if (batches.Count == 0)
        {
            return [];
        }

        var leased = await db.InTransactionAsync(async () =>
        {
            await db.ReadInIndexOrderAsync();
            var claimed = new List<NotificationView>();
            foreach (var batch in batches.TakeWhile(_ => claimed.Count < limit))
            {
                var free = await Leases.LockFreeAsync(db, batch.Id, batch.Notified, now);
                foreach (var stretch in free.TakeWhile(_ => claimed.Count < limit))
                {
                    var wanted = limit - claimed.Count;
                    var found = await LockUnsentAsync(db, batch, stretch, wanted);
                    Guid[] ids = [.. found.Select(view => view.Id!.Value)];
                    var read = ids.Length < wanted ? stretch : stretch with { LastNumber = RunIds.NumberOf(ids[^1]) };
                    await Leases.AddAsync(db, batch.Id, read, ids, until);
                    Handouts.AddClaimed(db, batch.Id, ids);
                    claimed.AddRange(found);
                }
            }

            return claimed;
        });
        var views = await NotificationView.WordAsync(db, leased);
        var shortages = await Shortages.ReadAsync(db, views.Select(view => view.RecipientId), now);
        return
        [
            .. views.Select(view => new ClaimedNotification(
                view,
                shortages.IsShort(view.RecipientId, view.ChosenGroup)
            )),
        ];
    }

    // A row that is locked is being acked or cancelled, so no sender should get it now.
    private static Task<List<NotificationView>> LockUnsentAsync(
        MatchingDb db,
        OpenBatch batch,
        Stretch stretch,
        int limit
    )
    {
        var first = RunIds.Notification(batch.Id, stretch.FirstNumber);
        var last = RunIds.Notification(batch.Id, stretch.LastNumber);
        var rows = db.Notifications.FromSql(
            $"""
            SELECT * FROM notifications
            WHERE id BETWEEN {first} AND {last} AND status = 'chosen'
                AND donor_id NOT IN (SELECT donor_id FROM pending_opt_outs)
            ORDER BY id LIMIT {limit} FOR UPDATE SKIP LOCKED
            """
        );
        return NotificationView.Of(rows.OrderBy(row => row.Id), db, batch.ModelId).ToListAsync();
    }

    /// <param name="ModelId">Null unless it is a run whose arms share one model.</param>
    private sealed record OpenBatch(Guid Id, int Notified, string? ModelId);
}
