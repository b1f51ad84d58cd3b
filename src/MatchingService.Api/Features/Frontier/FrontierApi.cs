using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Api.Jobs;
using MatchingService.Storage;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Frontier;

internal static class FrontierApi
{
    public static void MapFrontier(this IEndpointRouteBuilder routes)
    {
        var frontier = routes.MapGroup("/regions/{id}/frontier").WithTags("Regions");
        frontier.MapPost("", StartFrontier).RequireAuthorization(Allow.Admin).ScopedByRegionId();
        frontier.MapGet("", GetFrontier).RequireAuthorization(Allow.Viewer).ScopedByRegionId();
    }

    /// <summary>Start a what-if of weight against fairness</summary>
    /// <remarks>
    /// Compares <c>priced</c> in both modes, <c>adaptmatch</c>, <c>randmax</c>, <c>rand</c> and <c>max</c> over a
    /// period that starts today, on the region's own donors, recipients, forecasts and model. It runs in the background
    /// and notifies nobody. The new study replaces the last one; while one is running, that one is answered instead.
    /// </remarks>
    /// <param name="id" example="default">The region's id.</param>
    private static async Task<Results<Accepted<FrontierView>, NotFound<ProblemDetails>>> StartFrontier(
        string id,
        MatchingDb db,
        JobQueue jobs
    )
    {
        if (!await db.Regions.AnyAsync(region => region.Id == id))
        {
            return Problems.NotFound("region", id);
        }

        var study = await jobs.StartFrontierAsync(id);
        return TypedResults.Accepted($"/regions/{Uri.EscapeDataString(id)}/frontier", FrontierView.Of(study));
    }

    /// <summary>Read the latest what-if, with its progress</summary>
    /// <param name="id" example="default">The region's id.</param>
    private static async Task<Results<Ok<FrontierView>, NotFound<ProblemDetails>>> GetFrontier(
        string id,
        MatchingDb db,
        CancellationToken cancellation
    )
    {
        if (
            await db.Frontiers.AsNoTracking().SingleOrDefaultAsync(study => study.RegionId == id, cancellation) is
            { } latest
        )
        {
            return TypedResults.Ok(FrontierView.Of(latest));
        }

        var missing = Problems.NotFound("region", id);
        if (await db.Regions.AnyAsync(region => region.Id == id, cancellation))
        {
            missing.Value!.Detail = $"Region '{id}' has no frontier yet: a POST to this route starts one.";
        }

        return missing;
    }
}
