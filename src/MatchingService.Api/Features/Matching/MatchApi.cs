using System.Diagnostics;
using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Api.Jobs;
using MatchingService.Engine;
using MatchingService.Engine.Delivery;
using MatchingService.Engine.Runs;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Matching;

internal static class MatchApi
{
    // Proxies and load balancers commonly give up after 60.
    private const int DefaultWaitSeconds = 50;

    public static void MapMatching(this IEndpointRouteBuilder routes)
    {
        var match = routes.MapGroup("/match").WithTags("Matching");
        match.MapPost("/today", MatchToday).RequireAuthorization(Allow.Pipeline).ScopedByRows();
        match.MapGet("/runs", RunApi.ListRuns).RequireAuthorization(Allow.AnyRole).ScopedByRows();
        match.MapGet("/runs/{id}", RunApi.GetRun).RequireAuthorization(Allow.AnyRole).ScopedByRows();
    }

    /// <summary>Run today's match and get the notifications</summary>
    /// <remarks>
    /// Runs each region's local today, unless it has run: calling again gives the same notifications. One region's
    /// failure does not hold up the others, so check each run's <c>status</c>. The notifications of appeals are not
    /// among them.
    /// </remarks>
    /// <param name="region">Only this region; all unless given.</param>
    /// <param name="date">The day that you mean, such as a preview's. Nothing runs unless it is today in each region.</param>
    /// <param name="wait">Seconds to wait for the runs: 50 unless given, and at most 600.</param>
    /// <param name="dryRun">
    /// Preview the day and store nothing. Its notifications have no ids and no further pages.
    /// </param>
    /// <param name="modelId">
    /// With <c>dryRun</c>: scores every donor with this model. A region whose today has run is previewed for tomorrow.
    /// </param>
    /// <param name="limit">Notifications on the first page: 1,000 unless given, and at most 10,000.</param>
    /// <response code="200">The runs have ended. The page's cursor continues at <c>GET /notifications</c>.</response>
    /// <response code="202">A run is still going. Call again, or follow <c>Location</c>.</response>
    /// <response code="409">A region's today is not <c>date</c>. Nothing was run.</response>
    private static async Task<
        Results<Ok<MatchResult>, Accepted<MatchPending>, Conflict<ProblemDetails>, ValidationProblem>
    > MatchToday(
        string? region,
        DateOnly? date,
        double? wait,
        bool? dryRun,
        string? modelId,
        int? limit,
        MatchingDb db,
        ServiceClock clock,
        JobQueue jobs,
        DayPreview preview,
        HeavyWork heavy,
        CancellationToken cancellation
    )
    {
        var waited = Stopwatch.StartNew();
        var paging = new Paging { Limit = limit };
        var errors = paging
            .Read<string>(out _)
            .Range("wait", wait, 0, 600)
            .Require(
                modelId is null || dryRun == true,
                "modelId",
                "needs dryRun=true. To use a model in runs, give it to a region or an arm"
            );
        await errors.ModelAsync(db, "modelId", modelId);
        if ((await errors.RegionAsync(db, region, cancellation)).Any)
        {
            return errors.ToProblem();
        }

        var now = await clock.NowAsync(cancellation);
        var regions = await db
            .Regions.AsNoTracking()
            .Where(one => region == null || one.Id == region)
            .OrderBy(one => one.Id)
            .ToListAsync(cancellation);
        if (date is not null && regions.Find(one => one.DateAt(now) != date) is { } other)
        {
            var cause = $"Today is {other.DateAt(now):O} in '{other.Id}', and not {date:O}. Nothing was run.";
            return Problems.Conflict(cause, ProblemCode.OtherDay, "date");
        }

        if (dryRun == true)
        {
            return TypedResults.Ok(
                await MatchPreview.AnswerAsync(db, preview, heavy, regions, modelId, now, paging.Size, cancellation)
            );
        }

        var ids = await jobs.StartRunsAsync(regions, now);
        var runs = await WaitAsync(db, ids, waited, TimeSpan.FromSeconds(wait ?? DefaultWaitSeconds), cancellation);
        if (runs.Find(run => run.Status == JobStatus.Running) is { } running)
        {
            return TypedResults.Accepted($"/match/runs/{running.Id}", new MatchPending(runs));
        }

        var filter = new NotificationFilter
        {
            Region = region,
            TodayAt = now,
            DailyOnly = true,
        };
        return TypedResults.Ok(new MatchResult(runs, await paging.NotificationsAsync(db, filter, cancellation)));
    }

    private static async Task<List<RunView>> WaitAsync(
        MatchingDb db,
        List<Guid> ids,
        Stopwatch waited,
        TimeSpan limit,
        CancellationToken cancellation
    )
    {
        var runs = db.Runs.AsNoTracking().Where(run => ids.Contains(run.Id));
        while (waited.Elapsed < limit && await runs.AnyAsync(run => run.Status == JobStatus.Running, cancellation))
        {
            await Task.Delay((int)Math.Clamp(waited.ElapsedMilliseconds / 50, 10, 500), cancellation);
        }

        return (await runs.OrderBy(run => run.RegionId).ToListAsync(cancellation)).ConvertAll(RunView.Of);
    }
}

/// <summary>Today's runs, and the first page of their notifications.</summary>
internal sealed record MatchResult(IReadOnlyList<RunView> Runs, Page<NotificationView> Notifications);

/// <summary>Today's runs, of which at least one is still going.</summary>
internal sealed record MatchPending(IReadOnlyList<RunView> Runs);
