using MatchingService.Storage;

namespace MatchingService.Api.Jobs;

/// <summary>Queues again the work that our tables hold open, and for which Hangfire has no job to give out.</summary>
internal sealed class LostJobs(MatchingDb db, JobQueue jobs)
{
    // Each is looked up by hash. Searching every job for every run would take the square of the regions.
    private const string IdsInJob = "(regexp_matches(job.arguments::text, '[0-9a-f]+-[-0-9a-f]+', 'g'))[1]";

    /// <summary>
    /// Every run with no sign of life and no job waiting: its worker died, or its job was never queued.
    /// </summary>
    public async Task RescueStalledRunsAsync(CancellationToken cancellation)
    {
        const string Sql = $"""
            UPDATE runs SET heartbeat_at = now()
            WHERE status = 'running' AND heartbeat_at < now() - interval '10 seconds' AND id::text NOT IN (
                SELECT {IdsInJob} FROM jobqueue waiting JOIN job ON job.id = waiting.jobid
                WHERE waiting.fetchedat IS NULL)
            RETURNING id
            """;
        jobs.QueueRuns(await db.Database.SqlQueryRaw<Guid>(Sql).ToListAsync(cancellation));
    }

    /// <summary>
    /// A Hangfire worker that has fetched a job stops listening for new ones before it starts. Now and then that hangs
    /// until the next job is announced, so this announces one.
    /// </summary>
    public Task WakeHungWorkersAsync(CancellationToken cancellation)
    {
        const string Sql = """
            SELECT pg_notify('new_job', '') WHERE EXISTS (
                SELECT FROM jobqueue fetched JOIN job ON job.id = fetched.jobid
                WHERE fetched.fetchedat IS NOT NULL AND job.statename = 'Enqueued')
            """;
        return db.Database.ExecuteSqlRawAsync(Sql, cancellation);
    }

    /// <summary>
    /// Work of which Hangfire has no record at all, as after a crash between storing it and queueing it.
    /// </summary>
    public async Task RestoreAsync()
    {
        (await UnknownAsync("runs", "status = 'failed' AND expires_at > matching_now()")).ForEach(jobs.QueueRun);
        (await UnknownAsync("trainings", "status = 'running'")).ForEach(jobs.QueueTraining);
        (await UnknownAsync("frontiers", "status = 'running'")).ForEach(jobs.QueueFrontier);
    }

    private Task<List<Guid>> UnknownAsync(string table, string isOpen)
    {
        var sql = $"SELECT id FROM {table} WHERE {isOpen} AND id::text NOT IN (SELECT {IdsInJob} FROM job)";
        return db.Database.SqlQueryRaw<Guid>(sql).ToListAsync();
    }
}
