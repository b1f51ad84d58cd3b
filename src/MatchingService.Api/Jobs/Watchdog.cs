namespace MatchingService.Api.Jobs;

/// <summary>
/// Mends what a crash can leave between our tables and Hangfire's, which share no transaction. Every worker runs one.
/// </summary>
internal sealed partial class Watchdog(IServiceScopeFactory scopes, ILogger<Watchdog> logger) : BackgroundService
{
    private const int TicksBetweenSyncs = 40;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(3));
        for (var tick = 1L; await timer.WaitForNextTickAsync(stoppingToken); tick++)
        {
            try
            {
                await using var scope = scopes.CreateAsyncScope();
                await scope.ServiceProvider.GetRequiredService<StalledRuns>().RescueAsync(stoppingToken);
                if (
                    tick % TicksBetweenSyncs == 0
                    && scope.ServiceProvider.GetRequiredService<Schedule>() is { IsOn: true } schedule
                )
                {
                    await schedule.SyncAllAsync(stoppingToken);
                    await scope.ServiceProvider.GetRequiredService<DailyJob>().CatchUpAsync(stoppingToken);
                }
            }
            catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
            {
                LogSkipped(exception.GetBaseException().Message);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Could not look for stalled runs: {Cause}")]
    private partial void LogSkipped(string cause);
}
