using MatchingService.Api.Http;
using MatchingService.Storage;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Matching;

internal static class RunApi
{
    /// <summary>List runs, latest date first</summary>
    /// <param name="region">Only this region's.</param>
    /// <param name="date">Only this local date's.</param>
    public static async Task<Results<Ok<Page<RunView>>, ValidationProblem>> ListRuns(
        string? region,
        DateOnly? date,
        [AsParameters] Paging paging,
        MatchingDb db,
        CancellationToken cancellation
    )
    {
        if (await paging.Read<Guid?>(out var before).RegionAsync(db, region, cancellation) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var runs = db
            .Runs.AsNoTracking()
            .Where(run =>
                (region == null || run.RegionId == region)
                && (date == null || run.Date == date)
                && (before == null || run.Id < before)
            )
            .OrderByDescending(run => run.Id);
        return TypedResults.Ok(await paging.TakeAsync(runs, run => run.Id, RunView.Of, cancellation));
    }

    /// <summary>Read a run, with its progress</summary>
    /// <param name="id">The run's id.</param>
    public static async Task<Results<Ok<RunView>, NotFound<ProblemDetails>>> GetRun(
        string id,
        MatchingDb db,
        CancellationToken cancellation
    ) =>
        Guid.TryParse(id, out var key) && await db.Runs.FindAsync([key], cancellation) is { } run
            ? TypedResults.Ok(RunView.Of(run))
            : Problems.NotFound("run", id);
}
