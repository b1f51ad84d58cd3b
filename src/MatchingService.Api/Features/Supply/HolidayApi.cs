using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Engine.Register;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Supply;

internal static class HolidayApi
{
    public static void MapHolidays(this IEndpointRouteBuilder routes)
    {
        var holidays = routes.MapGroup("/regions/{id}/holidays").WithTags("Regions");
        holidays.MapGet("", GetHolidays).RequireAuthorization(Allow.AnyRole).ScopedByRegionId();
        holidays.MapPut("", PutHolidays).RequireAuthorization(Allow.Pipeline).ScopedByRegionId();
    }

    /// <summary>Read a region's holidays</summary>
    /// <param name="id" example="default">The region's id.</param>
    private static async Task<Results<Ok<Page<HolidayBody>>, NotFound<ProblemDetails>>> GetHolidays(
        string id,
        MatchingDb db
    ) =>
        await db.Regions.AnyAsync(region => region.Id == id)
            ? TypedResults.Ok(await ReadAsync(db, id))
            : Problems.NotFound("region", id);

    /// <summary>Set a region's holidays</summary>
    /// <remarks>
    /// Replaces the list. Keep the past ones in it, since forecasts learn from them what each name does. Recipients with
    /// <c>closedOnHolidays</c> close on these dates.
    /// </remarks>
    /// <param name="id" example="default">The region's id.</param>
    private static async Task<Results<Ok<Page<HolidayBody>>, NotFound<ProblemDetails>, ValidationProblem>> PutHolidays(
        string id,
        HolidayBody[] body,
        MatchingDb db
    )
    {
        var errors = new FieldErrors().Batch(body);
        foreach (var (index, holiday) in errors.Any ? [] : body.Index())
        {
            errors.Text($"[{index}].name", holiday.Name, Holiday.MaxNameLength);
        }

        if (errors.Any)
        {
            return errors.ToProblem();
        }

        if (!await db.Regions.AnyAsync(region => region.Id == id))
        {
            return Problems.NotFound("region", id);
        }

        await HolidayChange.ReplaceAsync(db, id, body.Select(holiday => (holiday.Date, holiday.Name)));
        return TypedResults.Ok(await ReadAsync(db, id));
    }

    private static async Task<Page<HolidayBody>> ReadAsync(MatchingDb db, string id) =>
        new(
            await db
                .Holidays.Where(holiday => holiday.RegionId == id)
                .OrderBy(holiday => holiday.Date)
                .Select(holiday => new HolidayBody { Date = holiday.Date, Name = holiday.Name })
                .ToListAsync(),
            null
        );
}

/// <summary>A public holiday.</summary>
/// <example>{"date": "2030-01-01", "name": "New Year's Day"}</example>
internal sealed record HolidayBody
{
    public required DateOnly Date { get; init; }

    /// <summary>The same in each year. Two holidays on one date are joined with a semicolon.</summary>
    public string? Name { get; init; }
}
