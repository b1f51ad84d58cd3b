using MatchingService.Storage.Records;

namespace MatchingService.Storage.Queries;

internal static class IssuedIds
{
    /// <summary>
    /// The ids that no run or appeal of the caller's regions gave out. One whose row has been erased is not among them,
    /// so an erasure cannot make a sender's whole batch fail.
    /// </summary>
    public static async Task<HashSet<Guid>> FindUnknownAsync(MatchingDb db, IReadOnlyCollection<Guid> ids)
    {
        var runIds = ids.Select(RunIds.RunOf).Distinct().ToList();
        var notified = await db
            .Batches.Where(run => runIds.Contains(run.Id))
            .Select(run => new { run.Id, run.Notified })
            .ToDictionaryAsync(run => run.Id, run => run.Notified);
        return
        [
            .. ids.Where(id =>
                RunIds.NumberOf(id) is var number
                && (number < 1 || number > notified.GetValueOrDefault(RunIds.RunOf(id)))
            ),
        ];
    }

    /// <summary>
    /// Locks the rows that still exist, in order of id so that two batches cannot deadlock on them. It takes those of
    /// any region, so a caller's own ids go through <see cref="FindUnknownAsync"/> first.
    /// </summary>
    public static Task<Dictionary<Guid, Notification>> LockAsync(MatchingDb db, Guid[] ids) =>
        db
            .Notifications.FromSql($"SELECT * FROM notifications WHERE id = ANY({ids}) ORDER BY id FOR UPDATE")
            .IgnoreQueryFilters()
            .AsNoTracking()
            .ToDictionaryAsync(row => row.Id);
}
