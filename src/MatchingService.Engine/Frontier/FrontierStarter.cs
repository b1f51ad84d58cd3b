using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Frontier;

/// <summary>Opens a region's study, in place of its last one.</summary>
internal sealed class FrontierStarter(MatchingDb db, ServiceClock clock)
{
    /// <returns>The study that is running, which may be an earlier one.</returns>
    public async Task<StoredFrontier> OpenAsync(string regionId)
    {
        var now = await clock.NowAsync();
        return await db.InTransactionAsync(async () =>
        {
            await db.LockRegionAsync(regionId);
            var studies = db.Frontiers.Where(study => study.RegionId == regionId);
            await studies.Where(study => study.Status != JobStatus.Running).ExecuteDeleteAsync();
            return await studies.SingleOrDefaultAsync()
                ?? db.Add(
                    new StoredFrontier
                    {
                        RegionId = regionId,
                        Status = JobStatus.Running,
                        StartedAt = now,
                    }
                ).Entity;
        });
    }
}
