using MatchingService.Api.Http;
using MatchingService.Engine.Reporting;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Appeals;

internal static class AppealMetricsApi
{
    /// <summary>What appeals asked for, and what they brought</summary>
    /// <param name="region"><c>default</c> unless given.</param>
    /// <param name="from">The first visit date; the beginning unless given.</param>
    /// <param name="to">The last visit date; the latest unless given.</param>
    public static async Task<Results<Ok<AppealReport>, ValidationProblem>> GetAppealMetrics(
        string? region,
        DateOnly? from,
        DateOnly? to,
        MatchingDb db,
        ServiceClock clock,
        CancellationToken cancellation
    )
    {
        region ??= Region.DefaultId;
        if (await new FieldErrors().Dates(from, to).RegionAsync(db, region, cancellation) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var found = (await db.Regions.FindAsync([region], cancellation))!;
        var appeals = db
            .Appeals.Where(appeal => appeal.RegionId == found.Id)
            .Where(appeal => (from == null || appeal.VisitDate >= from) && (to == null || appeal.VisitDate <= to));
        var now = await clock.NowAsync(cancellation);
        return TypedResults.Ok((await AppealReport.ByRegionAsync(db, appeals, [found], now, cancellation))[found.Id]);
    }
}
