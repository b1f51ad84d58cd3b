using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using MatchingService.Engine.Register;
using MatchingService.Engine.Supply;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using MatchingService.Tables.Values;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Stock;

internal static class StockApi
{
    public static void MapStock(this IEndpointRouteBuilder routes)
    {
        var stock = routes.MapGroup("/regions/{id}/stock").WithTags("Regions");
        stock.MapGet("", GetStock).RequireAuthorization(Allow.AnyRole).ScopedByRegionId();
        stock.MapPut("", PutStock).RequireAuthorization(Allow.Pipeline).ScopedByRegionId();
    }

    /// <summary>Read a region's stock, and the value that it gives each blood group</summary>
    /// <param name="id" example="default">The region's id.</param>
    private static async Task<Results<Ok<Page<StockView>>, NotFound<ProblemDetails>>> GetStock(
        string id,
        MatchingDb db,
        ServiceClock clock
    ) =>
        await db.Regions.FindAsync(id) is { } region
            ? TypedResults.Ok(await ReadAsync(db, region, await clock.NowAsync()))
            : Problems.NotFound("region", id);

    /// <summary>Report a region's stock</summary>
    /// <remarks>
    /// Replaces the last report. It holds for seven days, and after that runs warn and ignore it. A group or
    /// product that is left out has the value 1.
    /// </remarks>
    /// <param name="id" example="default">The region's id.</param>
    private static async Task<Results<Ok<Page<StockView>>, NotFound<ProblemDetails>, ValidationProblem>> PutStock(
        string id,
        StockBody[] body,
        MatchingDb db,
        ServiceClock clock
    )
    {
        if (Validate(body) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        if (await db.Regions.AsNoTracking().SingleOrDefaultAsync(region => region.Id == id) is not { } region)
        {
            return Problems.NotFound("region", id);
        }

        var now = await clock.NowAsync();
        await db.InTransactionAsync(async () =>
        {
            await StockChange.ApplyAsync(db, [id], async () =>
            {
                await db.Stock.Where(level => level.RegionId == id).ExecuteDeleteAsync();
                db.AddRange(body.Select(entry => entry.ToLevel(id, region.DateAt(now))).OfType<StockLevel>());
            });
            return region;
        });
        return TypedResults.Ok(await ReadAsync(db, region, now));
    }

    private static async Task<Page<StockView>> ReadAsync(MatchingDb db, Region region, DateTimeOffset now)
    {
        var today = region.DateAt(now);
        var given = await SupplyReader.ReportsAsync(db, region, default);
        var complete = await SupplyReader.CompleteAsync(db, region, today, given, default);
        return new([.. given.Zip(complete, (one, whole) => StockView.Of(one, whole, region, today))], null);
    }

    private static FieldErrors Validate(StockBody[] body)
    {
        var errors = new FieldErrors().Batch(body);
        var seen = new HashSet<(StockGroup, Product)>();
        foreach (var (index, entry) in errors.Any ? [] : body.Index())
        {
            if (StockGroupText.Parse(entry.BloodType) is not { } group)
            {
                errors.Require(
                    StockGroupText.IsSubtotal(entry.BloodType),
                    $"[{index}].bloodType",
                    "must be a blood group such as \"O+\" or \"AB-\", or \"O\" for both signs"
                );
                continue;
            }

            errors
                .Require(
                    (entry.Days ?? entry.Units) is not null,
                    $"[{index}].days",
                    "is required, unless units are given"
                )
                .Range($"[{index}].days", entry.Days, 0, StockLevel.MaxDays)
                .Range($"[{index}].units", entry.Units, 0, StockLevel.MaxUnits)
                .Require(seen.Add((group, entry.Product ?? default)), $"[{index}].bloodType", "is given twice");
        }

        return errors;
    }
}
