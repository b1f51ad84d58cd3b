using Hangfire;
using MatchingService.Engine.Runs;

namespace MatchingService.Api.Jobs;

internal sealed class RunJob(RunExecutor executor)
{
    [Queue(JobSetup.RunQueue)]
    [JobDisplayName("Run {0}")]
    [AutomaticRetry(Attempts = 4, DelaysInSeconds = [60, 300, 1_800, 3_600])]
    public Task ExecuteAsync(Guid runId, CancellationToken cancellation) => executor.ExecuteAsync(runId, cancellation);
}
