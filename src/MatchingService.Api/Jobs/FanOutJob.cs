using Hangfire;

namespace MatchingService.Api.Jobs;

/// <summary>Queues runs for a caller who opened too many to wait for that.</summary>
internal sealed class FanOutJob(JobQueue jobs)
{
    [Queue(JobSetup.RunQueue)]
    [JobDisplayName("Queue runs")]
    public void Execute(Guid[] runIds) => Array.ForEach(runIds, jobs.QueueRun);
}
