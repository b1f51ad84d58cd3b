using Hangfire;
using MatchingService.Engine.Register;

namespace MatchingService.Api.Jobs;

internal sealed class RetentionJob(Retention retention)
{
    [JobDisplayName("Remove what is past retention")]
    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public Task ExecuteAsync(CancellationToken cancellation) => retention.ExecuteAsync(cancellation);
}
