using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Register;

/// <summary>
/// Changes a region's settings in the caller's transaction, with what follows for its runs and donors.
/// </summary>
internal static class RegionChange
{
    public static async Task ApplyAsync(MatchingDb db, Region region, Action<Region> change, DateTimeOffset now)
    {
        var oldZone = region.TimeZone;
        var oldTiming = region.Timing;
        change(region);

        if (region.TimeZone != oldZone)
        {
            await MoveEndsOfDaysAsync(db, region, now);
        }

        if (region.Timing != oldTiming)
        {
            await db.LockAsync(AdvisoryLock.BulkDonorWrites);
            await db
                .Donors.Where(donor => donor.RegionId == region.Id && donor.RandNotifiedOn != null)
                .ExecuteUpdateAsync(set => set.SetProperty(donor => donor.RandNotifiedOn, (DateOnly?)null));
        }
    }

    private static async Task MoveEndsOfDaysAsync(MatchingDb db, Region region, DateTimeOffset now)
    {
        var today = region.DateAt(now);
        var runs = db.Runs.Where(run => run.RegionId == region.Id && (run.ExpiresAt > now || run.Date >= today));
        foreach (var run in await runs.ToListAsync())
        {
            run.ExpiresAt = region.EndOf(run.Date);

            // A move to the west can reopen a day that had ended, and changes since then have cancelled nothing.
            var last = RunIds.Notification(run.Id, run.Notified);
            await db.Database.ExecuteSqlAsync(
                $"""
                SELECT cancel_lapsed(ARRAY(
                    SELECT id FROM notifications WHERE id > {run.Id} AND id <= {last} AND status = 'chosen'), 'donor')
                """
            );
        }
    }
}
