using Hangfire;
using MatchingService.Engine.Frontier;

namespace MatchingService.Api.Jobs;

internal sealed class FrontierJob(FrontierExecutor executor)
{
    [JobDisplayName("Frontier {0}")]
    [AutomaticRetry(Attempts = 3)]
    public Task ExecuteAsync(Guid id, CancellationToken cancellation) => executor.ExecuteAsync(id, cancellation);
}
