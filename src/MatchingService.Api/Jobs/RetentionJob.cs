using Hangfire;
using MatchingService.Engine.Register;

namespace MatchingService.Api.Jobs;

internal sealed class RetentionJob(Retention retention, HistoryBackfill backfill)
{
    [JobDisplayName("Remove what is past retention")]
    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public async Task ExecuteAsync(CancellationToken cancellation)
    {
        // First, so that it counts the notifications that are about to go.
        await backfill.ExecuteAsync(cancellation);
        await retention.ExecuteAsync(cancellation);
    }
}
