using Hangfire;
using MatchingService.Engine.Models;

namespace MatchingService.Api.Jobs;

internal sealed class TrainingJob(TrainingExecutor executor)
{
    [JobDisplayName("Training {0}")]
    public Task ExecuteAsync(Guid id, CancellationToken cancellation) => executor.ExecuteAsync(id, cancellation);
}
