using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Core;
using MatchingService.Engine;
using MatchingService.Engine.Delivery;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Feedback;

internal static class FeedbackApi
{
    public static void MapFeedback(this IEndpointRouteBuilder routes)
    {
        var feedback = routes.MapGroup("/feedback").WithTags("Feedback").RequireAuthorization(Allow.Pipeline);
        feedback.MapPost("", PostFeedback).ScopedByRows();
        feedback.MapGet("", ListFeedback).ScopedByRows();
        feedback.MapDelete("", TakeBackFeedback).ScopedByRows();
    }

    /// <summary>Report meaningful actions</summary>
    /// <remarks>
    /// A notification counts as one meaningful action, however many arrive and however late. Name it by the id from
    /// <c>POST /match/today</c>, or name the donor. A donation starts the donor's interval even with no notification.
    /// An action at another recipient than the notification's is not credited to it, and nor is one whose date was cancelled.
    /// An unknown id is a 404, and nothing of its batch is stored.
    /// </remarks>
    private static async Task<Results<Ok<FeedbackResult>, NotFound<ProblemDetails>, ValidationProblem>> PostFeedback(
        FeedbackBatch body,
        MatchingDb db,
        ServiceClock clock,
        EngineOptions options
    )
    {
        var errors = new FieldErrors().Batch(body.Items);
        string Field(int index, string name) => body.Items.Length > 1 ? $"[{index}].{name}" : name;
        foreach (var (index, item) in errors.Any ? [] : body.Items.Index())
        {
            errors.Require(
                item is not { NotificationId: null, DonorId: null },
                Field(index, "notificationId"),
                "is required, unless donorId is given"
            );
            errors.Require(
                item.Product is null || item.Action == FeedbackAction.Donation,
                Field(index, "product"),
                "is only for a donation"
            );
        }

        if (errors.Any)
        {
            return errors.ToProblem();
        }

        var sites = body.Items.Select(item => item.RecipientId).OfType<string>().Distinct().ToList();
        var known =
            sites.Count == 0
                ? []
                : await db.Recipients.Select(site => site.Id).Where(id => sites.Contains(id)).ToHashSetAsync();
        if (sites.Find(id => !known.Contains(id)) is { } unknown)
        {
            return Problems.NotFound("recipient", unknown);
        }

        var now = await clock.NowAsync();
        var actions = await new ActionAttributor(db, options, now).AttributeAsync(body.Items);
        foreach (var (index, action) in actions.Index())
        {
            switch (action)
            {
                case { Attribution: Attribution.UnknownNotification }:
                    return Problems.NotFound("notification", action.Body.NotificationId!);
                case { Attribution: Attribution.UnknownDonor }:
                    return Problems.NotFound("donor", action.Body.DonorId!);
                case { TimeFault: { } fault }:
                    errors.Add(Field(index, "occurredAt"), fault);
                    break;
            }
        }

        return errors.Any
            ? errors.ToProblem()
            : TypedResults.Ok(await db.InTransactionAsync(() => FeedbackWriter.RecordAsync(db, actions, now)));
    }

    /// <summary>Take back a mistaken action</summary>
    /// <remarks>
    /// Name it by <c>notificationId</c>, or by <c>donorId</c> and <c>date</c>. The rates, the training labels and the
    /// donation interval go back to what the remaining feedback says. To correct a donation's date, take it back by
    /// that date, even where the donor list gave it, and report it again.
    /// </remarks>
    /// <param name="action" example="donation">The kind of action.</param>
    /// <param name="notificationId">The notification that it was reported for.</param>
    /// <param name="donorId" example="donor-1">The donor, in place of the notification.</param>
    /// <param name="date" example="2062-03-01">With <c>donorId</c>: the action's date in the region's zone.</param>
    private static async Task<Results<Ok<TakenBack>, NotFound<ProblemDetails>, ValidationProblem>> TakeBackFeedback(
        string action,
        Guid? notificationId,
        string? donorId,
        DateOnly? date,
        MatchingDb db
    )
    {
        if (EnumText.Parse<FeedbackAction>(action) is not { } kind)
        {
            return Problems.Invalid("action", $"must be {EnumText.Expected<FeedbackAction>()}");
        }

        switch (notificationId, donorId, date)
        {
            case ({ } id, null, null):
                return (await IssuedIds.FindUnknownAsync(db, [id])).Count > 0
                    ? Problems.NotFound("notification", id)
                    : TypedResults.Ok(new TakenBack(await new FeedbackRemover(db).RemoveByNotificationAsync(id, kind)));
            case (null, { } donor, { } day):
                return await db.Donors.AnyAsync(stored => stored.Id == donor)
                    ? TypedResults.Ok(new TakenBack(await new FeedbackRemover(db).RemoveByDateAsync(donor, day, kind)))
                    : Problems.NotFound("donor", donor);
            default:
                return Problems.Invalid("notificationId", "must be given alone, or else both donorId and date");
        }
    }

    /// <summary>List feedback</summary>
    /// <remarks>In the order of the notifications' dates.</remarks>
    /// <param name="notificationId">Only this notification's.</param>
    /// <param name="donorId">Only this donor's.</param>
    /// <param name="region">Only this region's.</param>
    private static async Task<Results<Ok<Page<FeedbackView>>, ValidationProblem>> ListFeedback(
        Guid? notificationId,
        string? donorId,
        string? region,
        [AsParameters] Paging paging,
        MatchingDb db,
        CancellationToken cancellation
    )
    {
        if (await paging.Read<FeedbackKey>(out var after).RegionAsync(db, region, cancellation) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var views = FeedbackList.Query(db, notificationId, donorId, region, after);
        return TypedResults.Ok(
            await paging.TakeAsync(
                views,
                view => new FeedbackKey(view.NotificationId, view.Action),
                view => view,
                cancellation
            )
        );
    }
}

/// <param name="Removed">How many actions were taken back. It is 0 on a repeat.</param>
internal sealed record TakenBack(int Removed);
