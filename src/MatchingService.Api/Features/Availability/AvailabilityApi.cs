using System.Text.Json.Serialization;
using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Engine.Register;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;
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
        availability.MapGet("", ListAvailability).ScopedByRows();
        availability.MapPut("", PutAvailability).ScopedByRows();
        routes
            .MapGet("/availability/forecast", DriveForecastApi.ForecastDrive)
            .WithTags("Recipients")
            .RequireAuthorization(Allow.Pipeline)
            .ScopedByRows();
    }

    /// <summary>List a recipient's forecasts and realizations</summary>
    /// <remarks>The <c>ETag</c> header names this version of the page, for the <c>If-Match</c> of a PUT of the same dates.</remarks>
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
        HttpResponse response,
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
        if (!await db.Recipients.AnyAsync(recipient => recipient.Id == id, cancellation))
        {
            return Problems.NotFound("recipient", id);
        }

        var page = await paging.TakeAsync(days, day => day.Date, AvailabilityEntry.Of, cancellation);
        response.GetTypedHeaders().ETag = ExpectedVersion.TagOf(page.Items.ToList());
        return TypedResults.Ok(page);
    }

    /// <summary>Record forecasts, realizations and slots</summary>
    /// <remarks>
    /// Other dates stay as they are, and so does a field that is left out, so a realization does not erase its
    /// forecast. Null clears a field. Where ranges overlap, the shorter one wins. Closing a date
    /// cancels today's unsent notifications for it, and makes a follow-up for each donor who knows of it.
    /// Answers the named dates as they now stand.
    /// </remarks>
    /// <param name="id" example="bank-1">The recipient's id.</param>
    /// <param name="dryRun">Stores nothing, and answers with <c>told</c> and <c>before</c> in place of <c>warnings</c>.</param>
    /// <response code="412">The dates are not the version that a header asks for. Nothing was stored.</response>
    private static async Task<
        Results<Ok<AvailabilityResult>, NotFound<ProblemDetails>, ValidationProblem, ProblemHttpResult>
    > PutAvailability(
        string id,
        Changes<AvailabilityEntry>[] body,
        bool? dryRun,
        [AsParameters] ExpectedVersion expected,
        MatchingDb db,
        ServiceClock clock
    )
    {
        if (expected.Validate(Validate(body)) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        if (!await db.Recipients.AnyAsync(recipient => recipient.Id == id))
        {
            return Problems.NotFound("recipient", id);
        }

        var now = await clock.NowAsync();
        var dates = body.SelectMany(entry => entry.Over(null).Range().Dates()).Distinct().Order().ToList();
        async Task<(ProblemHttpResult? Refusal, List<AvailabilityDay> Stored)> WriteAsync() =>
            await RefuseAsync(db, id, dates, expected) is { } changed
                ? (changed, [])
                : (null, await AvailabilityWriter.PutAsync(db, id, body, now));
        try
        {
            var before = dryRun == true ? await DateState.ReadAsync(db, id, dates, now) : null;
            var ((refusal, stored), told) = await Rehearsal.OrRealAsync(db, dryRun == true, WriteAsync);
            if (refusal is not null)
            {
                return refusal;
            }

            var warnings = dryRun == true ? [] : await OverfullDates.AtRecipientAsync(db, id, now);
            return TypedResults.Ok(
                new AvailabilityResult(stored.ConvertAll(AvailabilityEntry.Of), Next: null, warnings)
                {
                    Told = told,
                    Before = before,
                }
            );
        }
        catch (BadMoveException fault)
        {
            var index = Array.FindIndex(body, changes =>
                changes.Over(null) is { MovedTo: not null } entry && entry.Range().Dates().Contains(fault.Date)
            );
            return Problems.Invalid($"[{index}].movedTo", fault.Message);
        }
    }

    private static async Task<ProblemHttpResult?> RefuseAsync(
        MatchingDb db,
        string id,
        List<DateOnly> dates,
        ExpectedVersion expected
    )
    {
        if (expected is { IfMatch: null, IfNoneMatch: null })
        {
            return null;
        }

        await db.LockRecipientAsync(id);
        var days = await AvailabilityWriter.ReadAsync(db, id, dates);
        return expected.Refuse("availability", ExpectedVersion.TagOf(days.ConvertAll(AvailabilityEntry.Of)));
    }

    private static FieldErrors Validate(Changes<AvailabilityEntry>[] changes)
    {
        var errors = new FieldErrors().Batch(changes);
        AvailabilityEntry[] body = errors.Any
            ? []
            : [.. changes.Select((entry, index) => entry.Over(null, $"$[{index}]"))];
        foreach (var (index, entry) in body.Index())
        {
            errors
                .Range($"[{index}].probability", entry.Probability, 0, 1)
                .Range($"[{index}].slots", entry.Slots, 0, Recipient.MaxSlots)
                .Text($"[{index}].hours", entry.Hours, Recipient.MaxHoursLength)
                .Require(!(entry.Until < entry.Date), $"[{index}].until", "must not be before date")
                .Require(
                    entry.Range().CountDays() <= AvailabilityDay.MaxRangeDays,
                    $"[{index}].until",
                    $"must make a range of at most {AvailabilityDay.MaxRangeDays} days"
                );
        }

        return errors.Any ? errors : CheckOverlaps(body);
    }

    // Of two ranges of one length, neither is the exception to the other.
    private static FieldErrors CheckOverlaps(AvailabilityEntry[] body)
    {
        var errors = new FieldErrors().Require(
            body.Sum(entry => entry.Range().CountDays()) <= Limits.MaxBatchSize,
            "body",
            $"must cover at most {Limits.MaxBatchSize} dates"
        );
        var seen = new HashSet<(DateOnly Date, int RangeDays)>();
        foreach (var (index, entry) in errors.Any ? [] : body.Index())
        {
            var range = entry.Range();
            errors.Require(
                range.Dates().All(date => seen.Add((date, range.CountDays()))),
                $"[{index}].date",
                "is given twice"
            );
        }

        return errors;
    }
}

/// <summary>The dates that a PUT named, as they now stand.</summary>
/// <param name="Next">Always null: the list is whole.</param>
/// <param name="Warnings">The recipient's dates that are already filled beyond their slots.</param>
internal sealed record AvailabilityResult(
    IReadOnlyList<AvailabilityEntry> Items,
    string? Next,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>Only in a dry run: the donors who would get a cancellation or a move.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Told { get; init; }

    /// <summary>Only in a dry run: each named date as it stands without the change.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<DateState>? Before { get; init; }
}
