using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Engine.Delivery;
using MatchingService.Engine.FollowUps;
using MatchingService.Engine.Models;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.FollowUps;

internal static class FollowUpApi
{
    public static void MapFollowUps(this IEndpointRouteBuilder routes)
    {
        var followUps = routes.MapGroup("/follow-ups").WithTags("Follow-ups").RequireAuthorization(Allow.Pipeline);
        followUps.MapGet("", ListFollowUps).ScopedByRows();
        followUps.MapPost("/claim", ClaimFollowUps).ScopedByRows();
        followUps.MapPost("/ack", AckFollowUps).WithMetadata(new TakesNoTurn()).ScopedByRows();
    }

    /// <summary>List follow-ups</summary>
    /// <remarks>
    /// In the order in which they were made. Paging skips nothing while more are being made, and a cursor keeps its
    /// list's filters. One that lapsed and holds again is listed again, under the same id.
    /// </remarks>
    private static async Task<Results<Ok<Page<FollowUpView>>, ValidationProblem>> ListFollowUps(
        [AsParameters] FollowUpQuery query,
        [AsParameters] Paging paging,
        MatchingDb db,
        ModelRegistry models,
        ServiceClock clock,
        CancellationToken cancellation
    )
    {
        var errors = paging.Read<FollowUpFilter>(out var cursor);
        var filter = await query.ReadAsync(cursor, errors, db);
        if (errors.Any)
        {
            return errors.ToProblem();
        }

        await SendingHold.RequireOffAsync(db, cancellation);
        await FollowUpClock.FollowAsync(db, cancellation);
        var page = await paging.TakeAsync(
            filter.RowsIn(db),
            last => filter with { After = last.Number },
            row => row,
            cancellation
        );
        var now = await clock.NowAsync(cancellation);
        var views = await NextVisits.ViewsAsync(db, models, [.. page.Items], now, cancellation);
        return TypedResults.Ok(new Page<FollowUpView>(views, page.Next));
    }

    /// <summary>Claim unsent follow-ups</summary>
    /// <remarks>
    /// Leases those that no other caller holds. One that is not acked before its lease ends is offered again under the
    /// same id, for as long as it is true. Cancellations and moves come first, and alone outside the sending hours.
    /// </remarks>
    private static async Task<Results<Ok<FollowUpClaim>, ValidationProblem>> ClaimFollowUps(
        ClaimBody? body,
        MatchingDb db,
        ModelRegistry models,
        ServiceClock clock
    )
    {
        body ??= new ClaimBody();
        if (await body.ValidateAsync(db) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var now = await clock.NowAsync();
        var until = now.AddSeconds(body.LeaseSeconds);
        var items = await FollowUpClaims.LeaseAsync(db, models, body.Region, body.Limit, now, until);
        return TypedResults.Ok(new FollowUpClaim(items, until));
    }

    /// <summary>Report follow-ups as sent or failed</summary>
    /// <remarks>
    /// A failed one is not offered again. <c>sent</c> is final, and is taken even after a failure or a lapse.
    /// </remarks>
    private static async Task<Results<Ok<AckResult>, NotFound<ProblemDetails>, ValidationProblem>> AckFollowUps(
        Ack[] body,
        MatchingDb db
    )
    {
        if (AckCheck.Validate(body) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        return await FollowUpAcks.FindUnknownAsync(db, Array.ConvertAll(body, ack => ack.Id)) is { } unknown
            ? Problems.NotFound("follow-up", unknown)
            : TypedResults.Ok(await FollowUpAcks.RecordAsync(db, body));
    }
}

/// <summary>Follow-ups that are yours to send until the lease ends.</summary>
internal sealed record FollowUpClaim(IReadOnlyList<ClaimedFollowUp> Items, DateTimeOffset LeasedUntil);
