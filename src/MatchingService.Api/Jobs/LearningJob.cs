using Hangfire;
using MatchingService.Engine.Models;

namespace MatchingService.Api.Jobs;

internal sealed class LearningJob(LearningCheck check, JobQueue jobs)
{
    /// <summary>The next run queues it again, so a failure needs few retries.</summary>
    [JobDisplayName("Review the model, and train if that is due")]
    [AutomaticRetry(Attempts = 2)]
    public async Task ExecuteAsync(CancellationToken cancellation)
    {
        if (await check.RunAsync(cancellation) is { } training)
        {
            jobs.QueueTraining(training.Id);
        }
    }
}
