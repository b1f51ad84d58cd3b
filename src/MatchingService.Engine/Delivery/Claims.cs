using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Delivery;

/// <summary>
/// Shares today's unsent notifications among senders, so that each has one sender at a time. Those of appeals go first.
/// </summary>
internal static class Claims
{
    /// <param name="regionId">Null for every region.</param>
    public static async Task<List<NotificationView>> LeaseAsync(
        MatchingDb db,
        string? regionId,
        int limit,
        DateTimeOffset now,
        DateTimeOffset until
    )
    {
        await SendingHold.RequireOffAsync(db);
        var batches = await db
            .Batches.Where(batch => batch.ExpiresAt > now && batch.Sequence != null && batch.Notified > 0)
            .Where(batch => regionId == null || batch.RegionId == regionId)
            .OrderBy(batch => batch.AppealId == null)
            .ThenBy(batch => batch.ExpiresAt)
            .ThenBy(batch => batch.Sequence)
            .Select(batch => new { batch.Id, batch.Notified })
            .ToListAsync();

        return await db.InTransactionAsync(async () =>
        {
            await db.ReadInIndexOrderAsync();
            var claimed = new List<Guid>();
            foreach (var batch in batches.TakeWhile(_ => claimed.Count < limit))
            {
                var last = RunIds.Notification(batch.Id, batch.Notified);
                var free = db.Database.SqlQuery<Guid>(
                    $"""
                    SELECT id FROM notifications
                    WHERE id > {batch.Id} AND id <= {last} AND status = 'chosen'
                        AND (leased_until IS NULL OR leased_until <= {now})
                    ORDER BY id LIMIT {limit - claimed.Count} FOR UPDATE SKIP LOCKED
                    """
                );
                claimed.AddRange(await free.ToListAsync());
            }

            var rows = db.Notifications.Where(row => claimed.Contains(row.Id));
            await rows.ExecuteUpdateAsync(set => set.SetProperty(row => row.LeasedUntil, until));
            var views = await NotificationView.Of(rows, db).ToDictionaryAsync(view => view.Id!.Value);
            return claimed.ConvertAll(id => views[id]);
        });
    }
}
