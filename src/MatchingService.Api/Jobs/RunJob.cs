using Hangfire;
using MatchingService.Engine.Runs;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Jobs;

internal sealed class RunJob(RunExecutor executor, MatchingDb db, JobQueue jobs)
{
    [Queue(JobSetup.RunQueue)]
    [JobDisplayName("Run {0}")]
    [AutomaticRetry(Attempts = 4, DelaysInSeconds = [60, 300, 1_800, 3_600])]
    public async Task ExecuteAsync(Guid runId, CancellationToken cancellation)
    {
        await executor.ExecuteAsync(runId, cancellation);
        try
        {
            var completed = db.Runs.Where(run => run.Id == runId && run.Status == JobStatus.Completed);
            if (await db.Learning.AnyAsync(state => state.Enabled && completed.Any(), cancellation))
            {
                jobs.QueueLearning();
            }
        }
        catch (Exception exception) when (DatabaseFaults.IsOutage(exception))
        {
            // The run's job must not fail for this. The next run queues the check.
        }
    }
}
