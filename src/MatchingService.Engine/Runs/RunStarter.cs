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
    /// Opens each region's local today, unless it is running or has completed. A failed one is opened again. Any number
    /// of regions take the same few statements.
    /// </summary>
    public Task<List<OpenedRun>> OpenAsync(IReadOnlyList<Region> regions, DateTimeOffset now) =>
        db.InTransactionAsync(() => OpenRowsAsync(regions, now));

    private async Task<List<OpenedRun>> OpenRowsAsync(IReadOnlyList<Region> regions, DateTimeOffset now)
    {
        await SendingHold.RequireOffAsync(db);
        T[] Each<T>(Func<Region, T> value) => [.. regions.Select(value)];
        var (regionIds, dates) = (Each(region => region.Id), Each(region => region.DateAt(now)));
        var ids = Array.ConvertAll(dates, RunIds.NewRun);
        var ends = Each(region => region.EndOf(region.DateAt(now)));
        var policies = Each(region => JsonSerializer.Serialize(region.Policy, StoredJson.Options));

        // A conflict locks its row, so runs that need no opening are left out: one of them may be committing.
        var opened = await db
            .Database.SqlQuery<Guid>(
                $"""
                INSERT INTO runs (id, region_id, date, status, expires_at, policy, k, notified, skipped, arms, warnings,
                    stage, progress, stage_seconds, attempts, started_at, heartbeat_at)
                SELECT id, region_id, date, 'running', expires_at, policy::jsonb, k, 0, jsonb_build_object(),
                    jsonb_build_array(), ARRAY[]::text[], 'queued', 0, jsonb_build_object(), 0, {now}, now()
                FROM unnest({ids}, {regionIds}, {dates}, {ends}, {policies}, {Each(region => region.K)})
                    AS today (id, region_id, date, expires_at, policy, k)
                WHERE NOT EXISTS (
                    SELECT FROM runs WHERE region_id = today.region_id AND date = today.date AND status <> 'failed'
                    OFFSET 0)
                ORDER BY region_id
                ON CONFLICT (region_id, date) DO UPDATE
                    SET status = 'running', stage = 'queued', progress = 0, error = NULL, finished_at = NULL,
                        expires_at = excluded.expires_at, heartbeat_at = now()
                    WHERE runs.status = 'failed'
                RETURNING id
                """
            )
            .ToHashSetAsync();
        var runs = await db
            .Database.SqlQuery<TodaysRun>(
                $"""
                SELECT id, region_id, date
                FROM runs JOIN unnest({regionIds}, {dates}) AS today (region_id, date) USING (region_id, date)
                ORDER BY region_id
                """
            )
            .ToListAsync();
        foreach (var run in runs.Where(run => opened.Contains(run.Id)))
        {
            db.Audit("run.start", $"match/runs/{run.Id}", before: null, new { Region = run.RegionId, run.Date });
        }

        return runs.ConvertAll(run => new OpenedRun(run.Id, NeedsWorker: opened.Contains(run.Id)));
    }

    private sealed record TodaysRun(Guid Id, string RegionId, DateOnly Date);
}

/// <param name="NeedsWorker">False where the run was already running or completed.</param>
internal sealed record OpenedRun(Guid Id, bool NeedsWorker);
