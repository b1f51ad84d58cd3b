using System.Text.Json;
using Hangfire;
using MatchingService.Api.Hosting;
using MatchingService.Api.Jobs;
using MatchingService.Api.Matching;
using MatchingService.Api.Models;
using MatchingService.Api.Planning;
using MatchingService.Api.Sandbox;

namespace MatchingService.Api.Frontier;

/// <summary>Carries out a study, and writes nothing but its own row. Started twice, it lets one worker in.</summary>
internal sealed partial class FrontierJob(
    MatchingDb db,
    ModelRegistry models,
    ServiceClock clock,
    MatchingOptions options,
    ILogger<FrontierJob> logger
)
{
    [JobDisplayName("Frontier {0}")]
    [AutomaticRetry(Attempts = 3)]
    public async Task ExecuteAsync(Guid id, CancellationToken cancellation)
    {
        try
        {
            if (
                await db.TryLockJobAsync(id, cancellation)
                && await db.Frontiers.FindAsync([id], cancellation) is { Status: JobStatus.Running } stored
            )
            {
                await FinishAsync(stored, cancellation);
            }
        }
        finally
        {
            await db.UnlockJobAsync();
        }
    }

    private async Task FinishAsync(StoredFrontier stored, CancellationToken cancellation)
    {
        try
        {
            stored.Result = JsonSerializer.Serialize(await StudyAsync(stored, cancellation), Json.Stored);
            (stored.Status, stored.Progress) = (JobStatus.Completed, 1);
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested && !DatabaseFaults.IsOutage(exception))
        {
            LogFailed(exception, stored.RegionId);
            (stored.Status, stored.Error) = (JobStatus.Failed, exception.GetBaseException().Message);
        }

        stored.FinishedAt = await clock.NowAsync(cancellation);
        await db.SaveChangesAsync(cancellation);
    }

    private async Task<FrontierResult> StudyAsync(StoredFrontier stored, CancellationToken cancellation)
    {
        var region = await db.Regions.AsNoTracking().SingleAsync(region => region.Id == stored.RegionId, cancellation);
        var day = await RegionDay.LoadAsync(
            db,
            models,
            region,
            region.DateAt(await clock.NowAsync(cancellation)),
            cancellation
        );
        var donors = await UpcomingDonors.SampleAsync(
            db,
            day,
            region.PeriodDays,
            options.PlanSampleDonors,
            options.Seed,
            cancellation
        );
        var study = new FrontierStudy(donors, options.PlanLimits(cancellation));
        foreach (var (done, policy) in study.Policies.Index())
        {
            stored.Progress = Math.Round((double)done / study.Policies.Count, 2);
            await db.SaveChangesAsync(cancellation);
            study.Add(policy);
        }

        return study.Result;
    }

    [LoggerMessage(LogLevel.Error, "The frontier of {Region} failed")]
    private partial void LogFailed(Exception exception, string region);
}
