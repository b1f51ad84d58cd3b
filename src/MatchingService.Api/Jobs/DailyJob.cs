using Hangfire;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Jobs;

/// <summary>
/// A region's recurring job. It starts the local today once <c>runAt</c> has come, and never a day that was missed.
/// </summary>
internal sealed class DailyJob(MatchingDb db, ServiceClock clock, JobQueue queue, IBackgroundJobClient jobs)
{
    private static readonly TimeSpan ClockSkew = TimeSpan.FromMinutes(5);

    [Queue(JobSetup.RunQueue)]
    [JobDisplayName("Start today in {0}")]
    public async Task ExecuteAsync(string regionId)
    {
        var region = await db.Regions.AsNoTracking().SingleAsync(region => region.Id == regionId);
        var now = await clock.NowAsync();
        var next = RunTime(region, now + ClockSkew);
        if (!clock.IsSandbox && next > now && next <= now + ClockSkew)
        {
            // The machine that fired the job is a little ahead of this one.
            jobs.Schedule<DailyJob>(job => job.ExecuteAsync(regionId), next);
        }
        else if (RunTime(region, now) <= now && !await SendingHold.IsOnAsync(db))
        {
            await queue.StartRunsAsync([region], now);
        }
    }

    /// <summary>
    /// Starts each region that has missed today's time, as when <c>runAt</c> is moved to an hour already past. One that
    /// has never run with donors is left alone, so that its first day is not spent before they are loaded.
    /// </summary>
    public async Task CatchUpAsync(CancellationToken cancellation)
    {
        if (await SendingHold.IsOnAsync(db, cancellation))
        {
            return;
        }

        var now = await clock.NowAsync(cancellation);
        var latest = await db
            .Regions.AsNoTracking()
            .Where(region => region.FirstPeriodStart != null)
            .Select(region => new
            {
                Region = region,
                Date = db.Runs.Where(run => run.RegionId == region.Id).Max(run => run.Date),
            })
            .ToListAsync(cancellation);
        var missed = latest.Where(last => last.Date < last.Region.DateAt(now) && RunTime(last.Region, now) <= now);
        await queue.StartRunsAsync([.. missed.Select(last => last.Region)], now);
    }

    private static DateTimeOffset RunTime(Region region, DateTimeOffset instant) =>
        Schedule.RunTimeOn(region, region.DateAt(instant));
}
