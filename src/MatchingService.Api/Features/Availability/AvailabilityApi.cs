using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Engine.Register;
using MatchingService.Storage;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Availability;

internal static class AvailabilityApi
{
    public static void MapAvailability(this IEndpointRouteBuilder routes)
    {
        var availability = routes
            .MapGroup("/recipients/{id}/availability")
            .WithTags("Recipients")
            .RequireAuthorization(Allow.Pipeline);
        availability.MapGet("", ListAvailability);
        availability.MapPut("", PutAvailability);
    }

    /// <summary>List a recipient's forecasts and realizations</summary>
    /// <param name="id" example="bank-1">The recipient's id.</param>
    /// <param name="from">The first date.</param>
    /// <param name="to">The last date.</param>
    private static async Task<
        Results<Ok<Page<AvailabilityEntry>>, NotFound<ProblemDetails>, ValidationProblem>
    > ListAvailability(
        string id,
        DateOnly? from,
        DateOnly? to,
        [AsParameters] Paging paging,
        MatchingDb db,
        CancellationToken cancellation
    )
    {
        if (paging.Read<DateOnly?>(out var after).Dates(from, to) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var days = db
            .Availability.AsNoTracking()
            .Where(day =>
                day.RecipientId == id
                && (from == null || day.Date >= from)
                && (to == null || day.Date <= to)
                && (after == null || day.Date > after)
            )
            .OrderBy(day => day.Date);
        return await db.Recipients.AnyAsync(recipient => recipient.Id == id, cancellation)
            ? TypedResults.Ok(await paging.TakeAsync(days, day => day.Date, AvailabilityEntry.Of, cancellation))
            : Problems.NotFound("recipient", id);
    }

    /// <summary>Record forecasts and realizations</summary>
    /// <remarks>
    /// Other dates stay as they are, and so does a field that is left out, so a realization does not erase its
    /// forecast. An entry with neither field clears its date. Answers the named dates as they now stand.
    /// </remarks>
    /// <param name="id" example="bank-1">The recipient's id.</param>
    private static async Task<
        Results<Ok<Page<AvailabilityEntry>>, NotFound<ProblemDetails>, ValidationProblem>
    > PutAvailability(string id, AvailabilityEntry[] body, MatchingDb db)
    {
        if (Validate(body) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        if (!await db.Recipients.AnyAsync(recipient => recipient.Id == id))
        {
            return Problems.NotFound("recipient", id);
        }

        var dates = Array.ConvertAll(body, entry => entry.Date);
        await AvailabilityWriter.PutAsync(db, id, body);
        var stored = await db
            .Availability.AsNoTracking()
            .Where(day => day.RecipientId == id && dates.Contains(day.Date))
            .OrderBy(day => day.Date)
            .ToListAsync();
        return TypedResults.Ok(new Page<AvailabilityEntry>(stored.ConvertAll(AvailabilityEntry.Of), null));
    }

    private static FieldErrors Validate(AvailabilityEntry[] body)
    {
        var errors = new FieldErrors().Batch(body);
        var seen = new HashSet<DateOnly>();
        foreach (var (index, entry) in errors.Any ? [] : body.Index())
        {
            errors
                .Range($"[{index}].probability", entry.Probability, 0, 1)
                .Require(seen.Add(entry.Date), $"[{index}].date", "is given twice");
        }

        return errors;
    }
}
