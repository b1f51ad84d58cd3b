using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Engine.Reporting;
using MatchingService.Engine.Reporting.Need;
using MatchingService.Engine.Reporting.Overview;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Metrics;

internal static class MetricsApi
{
    public static void MapMetrics(this IEndpointRouteBuilder routes)
    {
        var metrics = routes.MapGroup("/metrics").WithTags("Metrics").RequireAuthorization(Allow.Viewer);
        metrics.MapGet("/fairness", GetFairness).ScopedByRows();
        metrics.MapGet("/actions", GetActions).ScopedByRows();
        metrics.MapGet("/reach", GetReach).ScopedByRows();
        metrics.MapGet("/need", GetNeed).ScopedByRows();
        metrics.MapGet("/regions", ListRegionSummaries).ScopedByRows();
    }

    /// <summary>One line for each region</summary>
    /// <remarks>Today's run, assessed fairness against its target, the gain and the lowest stock.</remarks>
    private static async Task<Results<Ok<Page<RegionSummary>>, ValidationProblem>> ListRegionSummaries(
        [AsParameters] Paging paging,
        MatchingDb db,
        RegionFiguresQuery query,
        CancellationToken cancellation
    )
    {
        if (paging.Read<string>(out var after) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        // Regions are never deleted, so figures that are read afterwards cover the whole page.
        var regions = db.Regions.AsNoTracking().Where(region => after == null || region.Id.CompareTo(after) > 0);
        var page = await paging.TakeAsync(
            regions.OrderBy(region => region.Id),
            region => region.Id,
            region => region,
            cancellation
        );
        var figures = (await query.ReadAsync(cancellation)).ToDictionary(region => region.Id);
        var lines = await RegionSummary.ReadAsync(db, [.. page.Items], figures, cancellation);
        return TypedResults.Ok(new Page<RegionSummary>(lines, page.Next));
    }

    /// <summary>How evenly recipients are served</summary>
    /// <param name="region"><c>default</c> unless given.</param>
    /// <param name="from">The first date; unless given, the start of the period that holds <c>to</c>.</param>
    /// <param name="to">The last date; unless given, the end of the current period.</param>
    private static async Task<Results<Ok<FairnessReport>, ValidationProblem>> GetFairness(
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
        var today = found.DateAt(await clock.NowAsync(cancellation));
        var period = found.PeriodOf(to ?? (from > today ? from.Value : today));
        return TypedResults.Ok(
            await FairnessQuery.ReadAsync(
                db,
                found,
                new Period(from ?? period.From, to ?? period.To),
                arm: null,
                today,
                cancellation
            )
        );
    }

    /// <summary>How often notifications are credited with an action</summary>
    /// <remarks>Some of those actions would have happened anyway. <c>/metrics/impact</c> shows what messages caused.</remarks>
    /// <param name="region">All regions unless given.</param>
    /// <param name="from">The first date of notification; the beginning unless given.</param>
    /// <param name="to">The last date of notification; the latest unless given.</param>
    private static async Task<Results<Ok<ActionReport>, ValidationProblem>> GetActions(
        string? region,
        DateOnly? from,
        DateOnly? to,
        MatchingDb db,
        CancellationToken cancellation
    ) =>
        await new FieldErrors().Dates(from, to).RegionAsync(db, region, cancellation) is { Any: true } errors
            ? errors.ToProblem()
            : TypedResults.Ok(
                new ActionReport(await ActionCount.ReadAsync(db.TalliesOf(region, from, to), cancellation))
            );

    /// <summary>Where due donors have no recipient in range</summary>
    /// <remarks>It covers the latest K days of runs, or under flexible timing the latest run.</remarks>
    /// <param name="region"><c>default</c> unless given.</param>
    private static async Task<Results<Ok<ReachReport>, ValidationProblem>> GetReach(
        string? region,
        MatchingDb db,
        CancellationToken cancellation
    )
    {
        region ??= Region.DefaultId;
        if (await new FieldErrors().RegionAsync(db, region, cancellation) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var found = (await db.Regions.FindAsync([region], cancellation))!;
        return TypedResults.Ok(await ReachQuery.ReadAsync(db, found, cancellation));
    }

    /// <summary>How slots are filling, and with which blood groups</summary>
    /// <param name="region"><c>default</c> unless given.</param>
    /// <param name="from">The first visit date; today unless given. For a past <c>to</c>, two weeks up to that.</param>
    /// <param name="to">The last visit date; unless given, the end of two weeks. The range may span 366 days.</param>
    private static async Task<Results<Ok<NeedReport>, ValidationProblem>> GetNeed(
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
        var now = await clock.NowAsync(cancellation);
        var today = found.DateAt(now);
        var first = from ?? (to < today ? to.Value.AddDays(1 - NeedQuery.DefaultDays) : today);
        var dates = new Period(first, to ?? first.AddDays(NeedQuery.DefaultDays - 1));
        return dates.CountDays() > NeedQuery.MaxDays
            ? new FieldErrors().Add("to", $"must be within {NeedQuery.MaxDays} days of {first:O}").ToProblem()
            : TypedResults.Ok(await NeedQuery.ReadAsync(db, found, dates, now, cancellation));
    }
}
