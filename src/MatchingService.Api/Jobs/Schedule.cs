using System.Linq.Expressions;
using Hangfire;
using Hangfire.PostgreSql;
using Hangfire.Storage;
using MatchingService.Api.Hosting;
using MatchingService.Api.Regions;
using MatchingService.Api.Retention;

namespace MatchingService.Api.Jobs;

/// <summary>Keeps Hangfire's recurring jobs in step with the regions and the settings.</summary>
internal sealed partial class Schedule(MatchingDb db, IRecurringJobManager jobs, Launch launch, MatchingOptions options, ILogger<Schedule> logger)
{
    public bool IsOn => options.Scheduler ?? !launch.Sandbox;

    public async Task SyncAllAsync(CancellationToken cancellation)
    {
        (await db.Regions.AsNoTracking().ToListAsync(cancellation)).ForEach(Sync);
        Set("retention", Cron.Hourly(), TimeZoneInfo.Utc, (RetentionJob job) => job.ExecuteAsync(CancellationToken.None));
    }

    /// <summary>Hangfire goes by the real time, so in a sandbox the job looks at the sandbox's clock every minute.</summary>
    public void Sync(Region region) => Set(
        $"match:{region.Id}",
        launch.Sandbox ? Cron.Minutely() : Cron.Daily(region.RunAt.Hour, region.RunAt.Minute),
        region.Zone,
        (DailyJob job) => job.ExecuteAsync(region.Id));

    /// <param name="cron">Null removes the job.</param>
    public void Set<TJob>(string id, string? cron, TimeZoneInfo zone, Expression<Func<TJob, Task>> call)
    {
        try
        {
            if (IsOn && cron is not null)
            {
                jobs.AddOrUpdate(id, call, cron, new RecurringJobOptions { TimeZone = zone });
            }
            else
            {
                jobs.RemoveIfExists(id);
            }
        }
        catch (Exception exception) when (exception is DistributedLockTimeoutException or PostgreSqlDistributedLockException)
        {
            LogBusy(id);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The recurring job {Job} is locked, and will be brought up to date within minutes")]
    private partial void LogBusy(string job);
}
