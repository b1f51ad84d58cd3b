using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Engine.Delivery;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Feedback;

internal static class FeedbackApi
{
    public static void MapFeedback(this IEndpointRouteBuilder routes)
    {
        var feedback = routes.MapGroup("/feedback").WithTags("Feedback").RequireAuthorization(Allow.Pipeline);
        feedback.MapPost("", PostFeedback);
        feedback.MapGet("", ListFeedback);
    }

    /// <summary>Report meaningful actions</summary>
    /// <remarks>
    /// A notification counts as one meaningful action, however many arrive and however late. Take the id from
    /// <c>POST /match/today</c>: one that no run gave out is a 404, and nothing of its batch is stored.
    /// </remarks>
    private static async Task<Results<Ok<FeedbackResult>, NotFound<ProblemDetails>, ValidationProblem>> PostFeedback(
        FeedbackBatch body,
        MatchingDb db,
        ServiceClock clock
    )
    {
        if (new FieldErrors().Batch(body.Items) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        if (
            await IssuedIds.FindUnknownAsync(db, Array.ConvertAll(body.Items, item => item.NotificationId)) is
            { Count: > 0 } unknown
        )
        {
            return Problems.NotFound("notification", unknown.First());
        }

        var now = await clock.NowAsync();
        return TypedResults.Ok(await db.InTransactionAsync(() => FeedbackWriter.RecordAsync(db, body.Items, now)));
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
