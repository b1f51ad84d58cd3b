using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Delivery;

/// <summary>
/// Lists notifications batch by batch, in the order of commit. A run or an appeal that commits during paging comes
/// after the cursor, never before.
/// </summary>
internal static class NotificationList
{
    public static async Task<List<NotificationView>> ReadAsync(
        MatchingDb db,
        NotificationFilter filter,
        int limit,
        CancellationToken cancellation
    )
    {
        await SendingHold.RequireOffAsync(db, cancellation);
        var batches = await BatchesAsync(db, filter, cancellation);
        await using var reading = await db.Database.BeginTransactionAsync(cancellation);
        await db.ReadInIndexOrderAsync(cancellation);
        var found = new List<NotificationView>();
        foreach (var batch in batches)
        {
            var first = filter.After is { } after && RunIds.RunOf(after) == batch.Id ? after : batch.Id;
            var rows = RowsOf(db, filter, first, RunIds.Notification(batch.Id, batch.Notified));
            found.AddRange(
                await NotificationView
                    .Of(rows.OrderBy(row => row.Id).Take(limit - found.Count), db)
                    .ToListAsync(cancellation)
            );
            if (found.Count == limit)
            {
                break;
            }
        }

        return await NotificationView.WordAsync(db, found, cancellation);
    }

    private static IQueryable<Notification> RowsOf(MatchingDb db, NotificationFilter filter, Guid after, Guid last)
    {
        // Only today's are cancelled, since an earlier one may have been sent with no ack. But nobody who asks for
        // unsent ones may be handed an old one that has since lapsed. A pending opt-out hides what it will cancel or bar.
        var rows =
            filter.Status != NotificationStatus.Chosen
                ? db.Notifications.FromSql(
                    $"""
                    SELECT * FROM notifications n
                    WHERE donor_id NOT IN (SELECT donor_id FROM pending_opt_outs) OR status <> 'chosen'
                        OR (SELECT expires_at <= matching_now() FROM batches b WHERE b.id = n.run_id)
                    """
                )
                : db.Notifications.FromSql(
                    $"""
                    SELECT * FROM notifications n
                    WHERE NOT (SELECT barred OR closed OR edge_gone FROM unsent_notifications u WHERE u.id = n.id)
                        AND donor_id NOT IN (SELECT donor_id FROM pending_opt_outs)
                    """
                );
        return rows.Where(row => row.Id > after && row.Id <= last)
            .Where(row =>
                filter.Status == null ? row.Status != NotificationStatus.Cancelled : row.Status == filter.Status
            )
            .Where(row =>
                (filter.DonorId == null || row.DonorId == filter.DonorId)
                && (filter.RecipientId == null || row.RecipientId == filter.RecipientId)
                && (filter.VisitDate == null || (row.VisitDate ?? row.Date) == filter.VisitDate)
            );
    }

    private static async Task<List<ListedBatch>> BatchesAsync(
        MatchingDb db,
        NotificationFilter filter,
        CancellationToken cancellation
    )
    {
        var batches = db
            .Batches.Where(batch => batch.Sequence != null && batch.Notified > 0)
            .Where(batch => filter.AppealId == null || batch.AppealId == filter.AppealId)
            .Where(batch => !filter.DailyOnly || batch.AppealId == null)
            .Where(batch =>
                (filter.Region == null || batch.RegionId == filter.Region)
                && (filter.Date == null || batch.Date == filter.Date)
            );
        if (filter.After is { } after)
        {
            var reached = RunIds.RunOf(after);
            batches = batches.Where(batch =>
                batch.Sequence >= db.Batches.Single(other => other.Id == reached).Sequence
            );
        }

        if (filter.VisitDate is { } visit)
        {
            var earliest = visit.AddDays(-Region.MaxNoticeDays - Region.MaxVisitDays);
            batches = batches.Where(batch => batch.Date > earliest && batch.Date <= visit);
        }

        if (filter.DonorId is not null)
        {
            batches = batches.Where(batch =>
                db.Notifications.Any(row => row.DonorId == filter.DonorId && row.RunId == batch.Id)
            );
        }

        if (filter.RecipientId is not null)
        {
            batches = batches.Where(batch =>
                batch.RecipientId == filter.RecipientId
                || db.Ledger.Any(row =>
                    row.RunId == batch.Id && row.RecipientId == filter.RecipientId && row.Notifications > 0
                )
            );
        }

        Dictionary<string, DateOnly>? today = null;
        if (filter.TodayAt is { } instant)
        {
            today = await db
                .Regions.AsNoTracking()
                .ToDictionaryAsync(region => region.Id, region => region.DateAt(instant), cancellation);
            var dates = today.Values.Distinct().ToList();
            batches = batches.Where(batch => dates.Contains(batch.Date));
        }

        var found = await batches
            .OrderBy(batch => batch.Sequence)
            .Select(batch => new ListedBatch(batch.Id, batch.Notified, batch.RegionId, batch.Date))
            .ToListAsync(cancellation);
        return found.FindAll(batch => today is null || today.GetValueOrDefault(batch.RegionId) == batch.Date);
    }

    private sealed record ListedBatch(Guid Id, int Notified, string RegionId, DateOnly Date);
}
