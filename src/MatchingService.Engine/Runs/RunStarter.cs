using System.Text.Json;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>Opens a region's run of the day, of which there is only ever one.</summary>
internal sealed class RunStarter(MatchingDb db)
{
    /// <summary>
    /// Opens the region's local today, unless it is running or has completed. A failed one is opened again.
    /// </summary>
    public Task<OpenedRun> OpenAsync(Region region, DateTimeOffset now) =>
        db.InTransactionAsync(() => OpenRowAsync(region, now));

    private async Task<OpenedRun> OpenRowAsync(Region region, DateTimeOffset now)
    {
        await SendingHold.RequireOffAsync(db);
        var date = region.DateAt(now);
        var opened = await db.Database.ExecuteSqlAsync(
            $"""
            INSERT INTO runs (id, region_id, date, status, expires_at, policy,
                k, notified, skipped, arms, warnings, stage, progress, stage_seconds, attempts, started_at,
                    heartbeat_at)
            VALUES ({RunIds.NewRun(date)}, {region.Id}, {date}, 'running', {region.EndOf(
                date
            )}, {JsonSerializer.Serialize(region.Policy, StoredJson.Options)}::jsonb,
                {region.K}, 0, jsonb_build_object(), jsonb_build_array(), ARRAY[]::text[], 'queued', 0,
                    jsonb_build_object(), 0, {now}, now())
            ON CONFLICT (region_id, date) DO UPDATE
                SET status = 'running', stage = 'queued', progress = 0, error = NULL, finished_at = NULL,
                    expires_at = excluded.expires_at, heartbeat_at = now()
                WHERE runs.status = 'failed'
            """
        );
        var id = await db
            .Runs.Where(run => run.RegionId == region.Id && run.Date == date)
            .Select(run => run.Id)
            .SingleAsync();
        if (opened > 0)
        {
            db.Audit("run.start", $"match/runs/{id}", before: null, new { Region = region.Id, Date = date });
        }

        return new OpenedRun(id, NeedsWorker: opened > 0);
    }
}

/// <param name="NeedsWorker">False where the run was already running or completed.</param>
internal sealed record OpenedRun(Guid Id, bool NeedsWorker);
