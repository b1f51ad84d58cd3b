using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Register;

/// <summary>
/// Changes a region's settings in the caller's transaction, with what follows for its runs and donors.
/// </summary>
internal static class RegionChange
{
    public static async Task ApplyAsync(MatchingDb db, Region region, Action<Region> change, DateTimeOffset now)
    {
        var before = db.Entry(region).State == EntityState.Added ? null : AuditTrail.Snapshot(region);
        var oldZone = region.TimeZone;
        var oldTiming = region.Timing;
        change(region);
        db.AuditChange("region", $"regions/{region.Id}", before, region);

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
        var live = db.Batches.Where(batch =>
            batch.RegionId == region.Id && (batch.ExpiresAt > now || batch.Date >= today)
        );

        // A move to the west can reopen a day that had ended, and changes since then have cancelled nothing.
        await db.CancelLapsedAsync(live);
        var ids = await live.Select(batch => batch.Id).ToListAsync();
        foreach (var run in await db.Runs.Where(run => ids.Contains(run.Id)).ToListAsync())
        {
            run.ExpiresAt = region.EndOf(run.Date);
        }

        foreach (var round in await db.AppealRounds.Where(round => ids.Contains(round.Id)).ToListAsync())
        {
            round.ExpiresAt = region.EndOf(round.Date);
        }
    }
}
