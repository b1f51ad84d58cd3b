using System.Text.Json;
using Hangfire;
using MatchingService.Api.Regions;

namespace MatchingService.Api.Matching;

/// <summary>The one way a run starts, for the schedule and for <c>POST /match/today</c> alike.</summary>
internal sealed class RunStarter(MatchingDb db, IBackgroundJobClient jobs)
{
    /// <summary>Queues the region's local today, unless it is running or has completed. A failed one is queued again.</summary>
    /// <returns>The id of that day's only run.</returns>
    public async Task<Guid> StartAsync(Region region, DateTimeOffset now)
    {
        var date = region.DateAt(now);
        var opened = await db.Database.ExecuteSqlAsync(
            $"""
            INSERT INTO runs (id, region_id, date, status, expires_at, policy,
                k, notified, skipped, arms, warnings, stage, progress, stage_seconds, attempts, started_at, heartbeat_at)
            VALUES ({RunIds.NewRun(date)}, {region.Id}, {date}, 'running', {region.EndOf(
                date
            )}, {JsonSerializer.Serialize(region.Policy, Json.Stored)}::jsonb,
                {region.K}, 0, jsonb_build_object(), jsonb_build_array(), ARRAY[]::text[], 'queued', 0, jsonb_build_object(), 0, {now}, now())
            ON CONFLICT (region_id, date) DO UPDATE
                SET status = 'running', stage = 'queued', progress = 0, error = NULL, finished_at = NULL, expires_at = excluded.expires_at, heartbeat_at = now()
                WHERE runs.status = 'failed'
            """
        );
        var id = await db
            .Runs.Where(run => run.RegionId == region.Id && run.Date == date)
            .Select(run => run.Id)
            .SingleAsync();
        if (opened > 0)
        {
            Queue(id);
        }

        return id;
    }

    /// <summary>Queues again every run with no sign of life and no job waiting: its worker died, or its job was never queued.</summary>
    public async Task RescueStalledAsync(CancellationToken cancellation)
    {
        var stalled = await db
            .Database.SqlQuery<Guid>(
                $"""
                UPDATE runs SET heartbeat_at = now()
                WHERE status = 'running' AND heartbeat_at < now() - interval '10 seconds' AND NOT EXISTS (
                    SELECT FROM hangfire.jobqueue waiting JOIN hangfire.job ON job.id = waiting.jobid
                    WHERE waiting.fetchedat IS NULL AND strpos(job.arguments::text, runs.id::text) > 0)
                RETURNING id
                """
            )
            .ToListAsync(cancellation);
        stalled.ForEach(Queue);
    }

    private void Queue(Guid runId) => jobs.Enqueue<RunJob>(job => job.ExecuteAsync(runId, CancellationToken.None));
}
