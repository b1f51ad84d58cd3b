using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Delivery;

/// <summary>
/// Lists notifications run by run, in the order of commit. A run that commits during paging comes after the cursor,
/// never before.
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
        var runs = await RunsAsync(db, filter, cancellation);
        await using var reading = await db.Database.BeginTransactionAsync(cancellation);
        await db.ReadInIndexOrderAsync(cancellation);
        var found = new List<NotificationView>();
        foreach (var run in runs)
        {
            var first = filter.After is { } after && RunIds.RunOf(after) == run.Id ? after : run.Id;
            var rows = RowsOf(db, filter, first, RunIds.Notification(run.Id, run.Notified));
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

        return found;
    }

    private static IQueryable<Notification> RowsOf(MatchingDb db, NotificationFilter filter, Guid after, Guid last)
    {
        // Only today's are cancelled, since an earlier one may have been sent with no ack. But nobody who asks for
        // unsent ones may be handed an old one that has since lapsed.
        var rows =
            filter.Status != NotificationStatus.Chosen
                ? db.Notifications
                : db.Notifications.FromSql(
                    $"""
                    SELECT * FROM notifications n
                    WHERE NOT (SELECT barred OR closed OR edge_gone FROM unsent_notifications u WHERE u.id = n.id)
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

    private static async Task<List<ListedRun>> RunsAsync(
        MatchingDb db,
        NotificationFilter filter,
        CancellationToken cancellation
    )
    {
        var runs = db
            .Runs.Where(run => run.Sequence != null && run.Notified > 0)
            .Where(run =>
                (filter.Region == null || run.RegionId == filter.Region)
                && (filter.Date == null || run.Date == filter.Date)
            );
        if (filter.After is { } after)
        {
            var reached = RunIds.RunOf(after);
            runs = runs.Where(run => run.Sequence >= db.Runs.Single(other => other.Id == reached).Sequence);
        }

        if (filter.VisitDate is { } visit)
        {
            var earliest = visit.AddDays(-Region.MaxNoticeDays - Region.MaxVisitDays);
            runs = runs.Where(run => run.Date > earliest && run.Date <= visit);
        }

        if (filter.DonorId is not null)
        {
            runs = runs.Where(run => db.Notifications.Any(row => row.DonorId == filter.DonorId && row.RunId == run.Id));
        }

        if (filter.RecipientId is not null)
        {
            runs = runs.Where(run =>
                db.Ledger.Any(row =>
                    row.RunId == run.Id && row.RecipientId == filter.RecipientId && row.Notifications > 0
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
            runs = runs.Where(run => dates.Contains(run.Date));
        }

        var found = await runs.OrderBy(run => run.Sequence)
            .Select(run => new ListedRun(run.Id, run.Notified, run.RegionId, run.Date))
            .ToListAsync(cancellation);
        return found.FindAll(run => today is null || today.GetValueOrDefault(run.RegionId) == run.Date);
    }

    private sealed record ListedRun(Guid Id, int Notified, string RegionId, DateOnly Date);
}
