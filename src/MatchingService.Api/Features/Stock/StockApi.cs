using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Core.Graphs;
using MatchingService.Engine.Register;
using MatchingService.Storage;
using MatchingService.Storage.Records;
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
    /// Replaces the last report. It holds for seven days, and after that runs warn and ignore it. A group that is left
    /// out has the value 1.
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
                db.AddRange(body.Select(entry => entry.ToLevel(id, region.DateAt(now))));
            });
            return region;
        });
        return TypedResults.Ok(await ReadAsync(db, region, now));
    }

    private static async Task<Page<StockView>> ReadAsync(MatchingDb db, Region region, DateTimeOffset now)
    {
        var levels = await db
            .Stock.AsNoTracking()
            .Where(level => level.RegionId == region.Id)
            .OrderBy(level => level.BloodType)
            .ToListAsync();
        return new Page<StockView>(levels.ConvertAll(level => StockView.Of(level, region, region.DateAt(now))), null);
    }

    private static FieldErrors Validate(StockBody[] body)
    {
        var errors = new FieldErrors().Batch(body);
        var seen = new HashSet<BloodGroup>();
        foreach (var (index, entry) in errors.Any ? [] : body.Index())
        {
            errors
                .Range($"[{index}].days", entry.Days, 0, StockLevel.MaxDays)
                .Require(seen.Add(entry.BloodType), $"[{index}].bloodType", "is given twice");
        }

        return errors;
    }
}
