using MatchingService.Core.Planning.Problem;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Overview;

/// <summary>Where a region's runs stand at one instant.</summary>
internal sealed record RunFigures(Region Region, Run Latest, Run? LastCompleted, DateTimeOffset Now)
{
    public bool Failed => Latest.Status == JobStatus.Failed;

    /// <summary>Counted from the first <c>runAt</c> that was missed, so that midnight does not reset it.</summary>
    public double OverdueSeconds =>
        SecondsSince(
            LastCompleted is null ? Latest.StartedAt : Region.InstantAt(LastCompleted.Date.AddDays(1), Region.RunAt)
        );

    public double? AgeSeconds => LastCompleted?.FinishedAt is { } finished ? SecondsSince(finished) : null;

    /// <summary>
    /// From the stages' timings, which leave out the queue and go on when a sandbox's clock stands still.
    /// </summary>
    public double? DurationSeconds =>
        LastCompleted is null ? null : Math.Round(LastCompleted.StageSeconds.Values.Sum(), 3);

    public int? Fallbacks => LastCompleted?.Arms.Count(arm => arm.Plan?.Status == PlanStatus.Fallback);

    /// <summary>
    /// One entry for each region that has run. Runs after its today, which a sandbox's clock can leave, are ignored.
    /// </summary>
    public static async Task<Dictionary<string, RunFigures>> ReadAsync(
        MatchingDb db,
        List<Region> regions,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var ids = regions.ConvertAll(region => region.Id);
        var todays = regions.ConvertAll(region => region.DateAt(now));
        var runs = (
            await db
                .Runs.FromSql(
                    $"""
                    SELECT run.* FROM unnest({ids}, {todays}) AS region (id, today), LATERAL (
                        (SELECT * FROM runs WHERE region_id = region.id AND date <= region.today ORDER BY date DESC
                            LIMIT 1)
                        UNION ALL
                        (SELECT * FROM runs WHERE region_id = region.id AND date <= region.today
                            AND status = 'completed' ORDER BY date DESC LIMIT 1)) AS run
                    """
                )
                .AsNoTracking()
                .ToListAsync(cancellation)
        ).ToLookup(run => run.RegionId);
        return regions
            .Where(region => runs.Contains(region.Id))
            .ToDictionary(
                region => region.Id,
                region => new RunFigures(
                    region,
                    runs[region.Id].MaxBy(run => run.Date)!,
                    runs[region.Id].FirstOrDefault(run => run.Status == JobStatus.Completed),
                    now
                )
            );
    }

    private double SecondsSince(DateTimeOffset instant) => Math.Max(0, Math.Floor((Now - instant).TotalSeconds));
}
