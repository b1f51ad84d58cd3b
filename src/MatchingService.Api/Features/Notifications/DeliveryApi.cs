using MatchingService.Api.Http;
using MatchingService.Engine.Delivery;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Notifications;

internal static class DeliveryApi
{
    /// <summary>Claim unsent notifications</summary>
    /// <remarks>
    /// Leases today's unsent notifications that no other caller holds. One that is not acked before its lease ends is
    /// offered again under the same id, until the region's day ends. An empty list means none is free now. The
    /// notifications of appeals come first, and alone outside a region's sending hours.
    /// </remarks>
    public static async Task<Results<Ok<Claim>, ValidationProblem>> ClaimNotifications(
        ClaimBody? body,
        MatchingDb db,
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
        return TypedResults.Ok(new Claim(await Claims.LeaseAsync(db, body.Region, body.Limit, now, until), until));
    }

    /// <summary>Report notifications as sent or failed</summary>
    /// <remarks>
    /// <c>failed</c> means that the donor surely did not get it: it frees them from the K-day limit. <c>sent</c> is
    /// final, and is taken even after a failure or a cancellation, since it says what happened.
    /// </remarks>
    public static async Task<Results<Ok<AckResult>, NotFound<ProblemDetails>, ValidationProblem>> AckNotifications(
        Ack[] body,
        MatchingDb db
    )
    {
        if (AckCheck.Validate(body) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var ids = Array.ConvertAll(body, ack => ack.Id);
        if (await IssuedIds.FindUnknownAsync(db, ids) is { Count: > 0 } unknown)
        {
            return Problems.NotFound("notification", unknown.First());
        }

        return TypedResults.Ok(await Acks.RecordAsync(db, body));
    }
}

/// <summary>Notifications that are yours to send until the lease ends.</summary>
internal sealed record Claim(IReadOnlyList<ClaimedNotification> Items, DateTimeOffset LeasedUntil);
