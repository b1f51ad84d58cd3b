using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Engine.Register;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Recipients;

internal static class RecipientApi
{
    public static void MapRecipients(this IEndpointRouteBuilder routes)
    {
        var recipients = routes.MapGroup("/recipients").WithTags("Recipients");
        recipients.MapGet("", ListRecipients).RequireAuthorization(Allow.AnyRole).ScopedByRows();
        recipients.MapGet("/{id}", GetRecipient).RequireAuthorization(Allow.AnyRole).ScopedByRows();
        recipients.MapPut("/{id}", PutRecipient).RequireAuthorization(Allow.Pipeline).ScopedByRows();
        recipients.MapDelete("/{id}", RetireRecipient).RequireAuthorization(Allow.Pipeline).ScopedByRows();
    }

    /// <summary>List recipients</summary>
    /// <param name="region">Only this region's.</param>
    /// <param name="includeRetired">Whether to list retired ones too.</param>
    private static async Task<Results<Ok<Page<RecipientView>>, ValidationProblem>> ListRecipients(
        string? region,
        bool? includeRetired,
        [AsParameters] Paging paging,
        MatchingDb db,
        CancellationToken cancellation
    )
    {
        if (await paging.Read<string>(out var after).RegionAsync(db, region, cancellation) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var recipients = db
            .Recipients.AsNoTracking()
            .Where(recipient =>
                (region == null || recipient.RegionId == region) && (includeRetired == true || !recipient.Retired)
            )
            .Where(recipient => after == null || recipient.Id.CompareTo(after) > 0)
            .OrderBy(recipient => recipient.Id);
        return TypedResults.Ok(
            await paging.TakeAsync(
                recipients,
                recipient => recipient.Id,
                RecipientView.Of,
                cancellation,
                recipient => recipient.Attributes.BytesInMemory()
            )
        );
    }

    /// <summary>Read a recipient</summary>
    /// <param name="id" example="bank-1">The recipient's id.</param>
    private static async Task<Results<Ok<RecipientView>, NotFound<ProblemDetails>>> GetRecipient(
        string id,
        MatchingDb db,
        CancellationToken cancellation
    ) =>
        await db.Recipients.FindAsync([id], cancellation) is { } recipient
            ? TypedResults.Ok(RecipientView.Of(recipient))
            : Problems.NotFound("recipient", id);

    /// <summary>Create or change a recipient</summary>
    /// <remarks>A field that is left out keeps its value, and null clears it or restores its default.</remarks>
    /// <param name="id" example="bank-1">Your own id for the recipient.</param>
    /// <param name="dryRun">Stores nothing, and answers with <c>told</c> in place of <c>warnings</c>.</param>
    private static async Task<Results<Ok<RecipientView>, Created<RecipientView>, ValidationProblem>> PutRecipient(
        string id,
        Changes<RecipientBody> body,
        bool? dryRun,
        MatchingDb db,
        ServiceClock clock
    )
    {
        async Task<(RecipientView?, bool, FieldErrors)> WriteAsync()
        {
            var existing = await db.LockRecipientAsync(id);
            var wanted = body.Over(existing is null ? null : RecipientView.Of(existing));
            var region = wanted.Region ?? Region.DefaultId;
            var faults = await wanted.Validate().OfGiven(body).Id("id", id).RegionAsync(db, region);
            if (faults.Any)
            {
                return (null, false, faults);
            }

            await db.RequireOwnIdAsync(db.Recipients.Where(stored => stored.Id == id), id);
            var recipient = existing ?? db.Add(new Recipient { Id = id, RegionId = region }).Entity;
            wanted.ApplyTo(recipient, body.Gives(nameof(wanted.Closed)));
            return (RecipientView.Of(recipient), existing is null, faults);
        }

        var ((view, isNew, errors), told) = await Rehearsal.OrRealAsync(db, dryRun == true, WriteAsync);
        if (view is null)
        {
            return errors.ToProblem();
        }

        if (dryRun == true)
        {
            return TypedResults.Ok(view with { Told = told });
        }

        var warnings = await OverfullDates.AtRecipientAsync(db, id, await clock.NowAsync());
        if (view.Retired && !body.Gives(nameof(view.Retired)))
        {
            warnings = [.. warnings, $"'{id}' is retired and stays so. Send retired as false to bring it back."];
        }

        view = view with { Warnings = warnings.Count > 0 ? warnings : null };
        return isNew ? TypedResults.Created($"/recipients/{Uri.EscapeDataString(id)}", view) : TypedResults.Ok(view);
    }

    /// <summary>Retire a recipient</summary>
    /// <remarks>It gets no more donors, and keeps its history. Today's unsent notifications are cancelled.</remarks>
    /// <param name="id" example="bank-2">The recipient's id.</param>
    private static async Task<Results<NoContent, NotFound<ProblemDetails>>> RetireRecipient(string id, MatchingDb db) =>
        await db.InTransactionAsync(() =>
            db
                .Recipients.Where(recipient => recipient.Id == id)
                .ExecuteUpdateAsync(set => set.SetProperty(recipient => recipient.Retired, true))
        ) > 0
            ? TypedResults.NoContent()
            : Problems.NotFound("recipient", id);
}
