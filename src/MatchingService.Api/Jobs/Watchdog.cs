using MatchingService.Engine.FollowUps;
using MatchingService.Engine.Register;
using MatchingService.Storage;

namespace MatchingService.Api.Jobs;

/// <summary>
/// Mends what a crash can leave between our tables and Hangfire's, which share no transaction. It also has
/// reminders made as their day begins, and pending opt-outs applied. Every worker runs one.
/// </summary>
internal sealed partial class Watchdog(IServiceScopeFactory scopes, Database database, ILogger<Watchdog> logger)
    : BackgroundService
{
    private const int TicksBetweenSyncs = 40;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(3));
        var ticksToSync = TicksBetweenSyncs;
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await using var scope = scopes.CreateAsyncScope();
                var lostJobs = scope.ServiceProvider.GetRequiredService<LostJobs>();
                await lostJobs.RescueStalledRunsAsync(stoppingToken);
                await lostJobs.WakeHungWorkersAsync(stoppingToken);
                if (
                    --ticksToSync <= 0
                    && scope.ServiceProvider.GetRequiredService<Schedule>() is { IsOn: true } schedule
                )
                {
                    ticksToSync = TicksBetweenSyncs;
                    await scope.ServiceProvider.GetRequiredService<DailyJob>().CatchUpAsync(stoppingToken);
                    await schedule.SyncAllAsync(stoppingToken);
                }

                var db = scope.ServiceProvider.GetRequiredService<MatchingDb>();
                await FollowUpClock.FollowAsync(db, stoppingToken);
                await OptOuts.ApplyPendingAsync(db);
            }
            catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
            {
                LogSkipped(exception.GetBaseException().Message);
                if (DatabaseFaults.IsOutage(exception))
                {
                    // A run may fall due meanwhile, so the first tick that reaches the database looks for one.
                    ticksToSync = 0;
                    database.Pools.Clear();
                }
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Could not look for stalled runs: {Cause}")]
    private partial void LogSkipped(string cause);
}
