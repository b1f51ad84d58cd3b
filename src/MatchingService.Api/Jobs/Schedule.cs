using System.Linq.Expressions;
using Hangfire;
using Hangfire.PostgreSql;
using Hangfire.Storage;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Jobs;

/// <summary>Keeps Hangfire's recurring jobs in step with the regions and the settings.</summary>
internal sealed partial class Schedule(
    MatchingDb db,
    IRecurringJobManager jobs,
    ServiceClock clock,
    JobOptions options,
    ILogger<Schedule> logger
)
{
    public bool IsOn => options.Scheduler ?? !clock.IsSandbox;

    public async Task SyncAllAsync(CancellationToken cancellation)
    {
        // Hangfire takes a lock and several statements for each job, even to leave it as it is.
        var stored = await db
            .Database.SqlQuery<StoredCron>(
                $"""
                SELECT substr(key, length('recurring-job:') + 1) AS id,
                    CASE WHEN count(*) FILTER (WHERE field = 'Error' AND value <> '') = 0
                        AND bool_or(field = 'TimeZoneId' AND value = 'UTC')
                    THEN max(value) FILTER (WHERE field = 'Cron') ELSE '' END AS cron
                FROM hash WHERE starts_with(key, 'recurring-job:') GROUP BY key
                """
            )
            .ToDictionaryAsync(job => job.Id, job => job.Cron, cancellation);
        var regions = await db.Regions.AsNoTracking().ToListAsync(cancellation);
        regions
            .FindAll(region => stored.GetValueOrDefault(IdOf(region)) != (IsOn ? CronOf(region) : null))
            .ForEach(Sync);
        Set("retention", Cron.Hourly(), (RetentionJob job) => job.ExecuteAsync(CancellationToken.None));
    }

    /// <summary>
    /// The region's next run time as a daily cron in UTC, which the watchdog moves when the clocks change. Hangfire is
    /// not given the zone itself, because its cron never gets past the hour that Dublin skips.
    /// </summary>
    public static string CronOf(Region region, DateTimeOffset now)
    {
        var today = region.DateAt(now);
        var next = RunTimeOn(region, today) is var due && due > now ? due : RunTimeOn(region, today.AddDays(1));
        return Cron.Daily(next.Hour, next.Minute);
    }

    /// <summary>Where the clocks skip the day's last hour, as in Greenland, a time in it comes an hour earlier.</summary>
    public static DateTimeOffset RunTimeOn(Region region, DateOnly date) =>
        region.InstantAt(date, region.RunAt) is var due && due < region.EndOf(date)
            ? due
            : region.InstantAt(date, region.RunAt.AddHours(-1));

    public void Sync(Region region) => Set(IdOf(region), CronOf(region), (DailyJob job) => job.ExecuteAsync(region.Id));

    /// <param name="cron">In UTC. Null removes the job.</param>
    public void Set<TJob>(string id, string? cron, Expression<Func<TJob, Task>> call)
    {
        try
        {
            if (IsOn && cron is not null)
            {
                jobs.AddOrUpdate(id, call, cron);
            }
            else
            {
                jobs.RemoveIfExists(id);
            }
        }
        catch (Exception exception)
            when (exception is DistributedLockTimeoutException or PostgreSqlDistributedLockException)
        {
            LogBusy(id);
        }
    }

    private static string IdOf(Region region) => $"match:{region.Id}";

    // Hangfire goes by the real time, so in a sandbox the job looks at the sandbox's clock every minute.
    private string CronOf(Region region) => clock.IsSandbox ? Cron.Minutely() : CronOf(region, DateTimeOffset.UtcNow);

    [LoggerMessage(
        LogLevel.Warning,
        "The recurring job {Job} is locked, and will be brought up to date within minutes"
    )]
    private partial void LogBusy(string job);

    /// <param name="Cron">Empty for a job that must be stored again whatever its time.</param>
    private sealed record StoredCron(string Id, string? Cron);
}
