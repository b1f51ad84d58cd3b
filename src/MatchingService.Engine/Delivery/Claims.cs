using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Delivery;

/// <summary>Shares today's unsent notifications among senders, so that each has one sender at a time.</summary>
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
        var runs = await db
            .Runs.Where(run => run.ExpiresAt > now && run.Sequence != null && run.Notified > 0)
            .Where(run => regionId == null || run.RegionId == regionId)
            .OrderBy(run => run.ExpiresAt)
            .ThenBy(run => run.Sequence)
            .Select(run => new { run.Id, run.Notified })
            .ToListAsync();

        return await db.InTransactionAsync(async () =>
        {
            await db.ReadInIndexOrderAsync();
            var claimed = new List<Guid>();
            foreach (var run in runs.TakeWhile(_ => claimed.Count < limit))
            {
                var last = RunIds.Notification(run.Id, run.Notified);
                var free = db.Database.SqlQuery<Guid>(
                    $"""
                    SELECT id FROM notifications
                    WHERE id > {run.Id} AND id <= {last} AND status = 'chosen'
                        AND (leased_until IS NULL OR leased_until <= {now})
                    ORDER BY id LIMIT {limit - claimed.Count} FOR UPDATE SKIP LOCKED
                    """
                );
                claimed.AddRange(await free.ToListAsync());
            }

            var rows = db.Notifications.Where(row => claimed.Contains(row.Id));
            await rows.ExecuteUpdateAsync(set => set.SetProperty(row => row.LeasedUntil, until));
            return await NotificationView.Of(rows.OrderBy(row => row.Id), db).ToListAsync();
        });
    }
}
