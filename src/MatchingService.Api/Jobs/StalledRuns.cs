using MatchingService.Storage;

namespace MatchingService.Api.Jobs;

internal sealed class StalledRuns(MatchingDb db, JobQueue jobs)
{
    /// <summary>
    /// Queues again every run with no sign of life and no job waiting: its worker died, or its job was never queued.
    /// </summary>
    public async Task RescueAsync(CancellationToken cancellation)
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
        stalled.ForEach(jobs.QueueRun);
    }
}
