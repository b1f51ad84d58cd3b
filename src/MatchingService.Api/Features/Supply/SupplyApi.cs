using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using MatchingService.Engine.Reporting.Supply;
using MatchingService.Engine.Supply;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Supply;

internal static class SupplyApi
{
    public static void MapSupply(this IEndpointRouteBuilder routes)
    {
        routes
            .MapGet("/metrics/supply", GetSupply)
            .WithTags("Metrics")
            .RequireAuthorization(Allow.Viewer)
            .ScopedByRows();
        routes.MapGet("/flows", ListFlows).WithTags("Regions").RequireAuthorization(Allow.AnyRole).ScopedByRows();
        routes.MapHolidays();
    }

    /// <summary>How much of each group and product there will be, if nothing is changed</summary>
    /// <remarks>Each range holds the outcome four times in five. A figure without enough data is null, and a warning says why.</remarks>
    /// <param name="region"><c>default</c> unless given.</param>
    /// <param name="days">How many dates, from today: 28 unless given, and at most 56.</param>
    private static async Task<Results<Ok<SupplyReport>, ValidationProblem>> GetSupply(
        string? region,
        int? days,
        MatchingDb db,
        ServiceClock clock,
        CancellationToken cancellation
    )
    {
        region ??= Region.DefaultId;
        var errors = new FieldErrors().Range("days", days, 1, FlowHistory.AheadDays);
        if ((await errors.RegionAsync(db, region, cancellation)).Any)
        {
            return errors.ToProblem();
        }

        var found = (await db.Regions.FindAsync([region], cancellation))!;
        var today = found.DateAt(await clock.NowAsync(cancellation));
        var outlooks = await SupplyReader.OutlooksAsync(db, found, today, cancellation);
        return TypedResults.Ok(SupplyReport.Of(found, today, days ?? SupplyReport.DefaultDays, outlooks));
    }

    /// <summary>List the daily flows, by region and date</summary>
    /// <param name="region">All regions unless given.</param>
    /// <param name="from">The first date.</param>
    /// <param name="to">The last date.</param>
    private static async Task<Results<Ok<Page<FlowView>>, ValidationProblem>> ListFlows(
        string? region,
        DateOnly? from,
        DateOnly? to,
        [AsParameters] Paging paging,
        MatchingDb db,
        CancellationToken cancellation
    )
    {
        var errors = paging.Read<FlowKey>(out var after).Dates(from, to);
        if ((await errors.RegionAsync(db, region, cancellation)).Any)
        {
            return errors.ToProblem();
        }

        var flows = db
            .Flows.AsNoTracking()
            .Where(flow => region == null || flow.RegionId == region)
            .Where(flow => (from == null || flow.Date >= from) && (to == null || flow.Date <= to));
        if (after is not null)
        {
            flows = flows.Where(flow =>
                EF.Functions.GreaterThan(
                    ValueTuple.Create(flow.RegionId, flow.Date, flow.Product, flow.BloodType),
                    ValueTuple.Create(after.Region, after.Date, after.Product, after.BloodType)
                )
            );
        }

        return TypedResults.Ok(
            await paging.TakeAsync(
                flows
                    .OrderBy(flow => flow.RegionId)
                    .ThenBy(flow => flow.Date)
                    .ThenBy(flow => flow.Product)
                    .ThenBy(flow => flow.BloodType),
                flow => new FlowKey(flow.RegionId, flow.Date, flow.Product, flow.BloodType),
                FlowView.Of,
                cancellation
            )
        );
    }

    private sealed record FlowKey(string Region, DateOnly Date, Product Product, StockGroup BloodType);
}

/// <summary>The units of one group and product that moved on one date. Null is unknown, which is not 0.</summary>
internal sealed record FlowView(
    string Region,
    DateOnly Date,
    StockGroup BloodType,
    Product Product,
    double? Issued,
    double? Collected,
    double? Expired
)
{
    public static FlowView Of(Flow flow) =>
        new(flow.RegionId, flow.Date, flow.BloodType, flow.Product, flow.Issued, flow.Collected, flow.Expired);
}
