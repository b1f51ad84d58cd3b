using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Engine.Reporting.Impact;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Impact;

internal static class ImpactApi
{
    public static void MapImpact(this IEndpointRouteBuilder routes) =>
        routes
            .MapGet("/metrics/impact", GetImpact)
            .WithTags("Metrics")
            .RequireAuthorization(Allow.Viewer)
            .ScopedByRows();

    /// <summary>The donations that invitations caused</summary>
    /// <remarks>
    /// Compares the region's holdout with its other donors. It needs a <c>holdoutShare</c>, and a log of all donations,
    /// whether or not they followed a message. The interval holds for one look, at dates that were chosen in advance.
    /// </remarks>
    /// <param name="region"><c>default</c> unless given.</param>
    /// <param name="from">The first date; unless given, the start of the latest holdout.</param>
    /// <param name="to">The last date; unless given, that holdout's end, or the last day whose donations have arrived.</param>
    private static async Task<Results<Ok<ImpactReport>, ValidationProblem>> GetImpact(
        string? region,
        DateOnly? from,
        DateOnly? to,
        MatchingDb db,
        ImpactQuery query,
        CancellationToken cancellation
    )
    {
        region ??= Region.DefaultId;
        if (await new FieldErrors().Dates(from, to).RegionAsync(db, region, cancellation) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var found = (await db.Regions.FindAsync([region], cancellation))!;
        return TypedResults.Ok(await query.ReadAsync(found, from, to, cancellation));
    }
}
