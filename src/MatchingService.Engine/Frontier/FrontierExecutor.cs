using System.Text.Json;
using MatchingService.Engine.Models;
using MatchingService.Engine.Planning;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;
using Microsoft.Extensions.Logging;

namespace MatchingService.Engine.Frontier;

/// <summary>Carries out a study, and writes nothing but its own row. Started twice, it lets one worker in.</summary>
internal sealed partial class FrontierExecutor(
    MatchingDb db,
    ModelRegistry models,
    ServiceClock clock,
    EngineOptions options,
    HeavyWork heavy,
    ILogger<FrontierExecutor> logger
)
{
    public async Task ExecuteAsync(Guid id, CancellationToken cancellation)
    {
        await using var held = await JobLock.TryTakeAsync(db, id, cancellation);
        if (
            held is not null
            && await db.Frontiers.FindAsync([id], cancellation) is { Status: JobStatus.Running } stored
        )
        {
            await FinishAsync(stored, cancellation);
        }
    }

    private async Task FinishAsync(StoredFrontier stored, CancellationToken cancellation)
    {
        try
        {
            var result = await heavy.RunAsync(
                WorkKind.WhatIf,
                await Footprint.OfDayAsync(db, stored.RegionId, cancellation),
                stop => StudyAsync(stored, stop),
                cancellation
            );
            stored.Result = JsonSerializer.Serialize(result, StoredJson.Options);
            stored.Status = JobStatus.Completed;
            stored.Progress = 1;
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested && !DatabaseFaults.IsOutage(exception))
        {
            LogFailed(exception, stored.RegionId);
            stored.Status = JobStatus.Failed;
            stored.Error = ResourceFaults.Describe(exception);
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
