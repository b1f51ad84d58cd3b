using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Engine;
using MatchingService.Engine.Bookings;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Bookings;

internal static class BookingApi
{
    public static void MapBookings(this IEndpointRouteBuilder routes)
    {
        var bookings = routes.MapGroup("/bookings").WithTags("Bookings").RequireAuthorization(Allow.Pipeline);
        bookings.MapGet("", BookingList.ListBookings).ScopedByRows();
        bookings.MapGet("/{id}", GetBooking).ScopedByRows();
        bookings.MapPut("/{id}", PutBooking).ScopedByRows();
        bookings.MapDelete("/{id}", DeleteBooking).ScopedByRows();
        routes
            .MapGet("/metrics/visits", VisitList.ListVisits)
            .WithTags("Metrics")
            .RequireAuthorization(Allow.Viewer)
            .ScopedByRows();
    }

    /// <summary>Read a booking</summary>
    /// <param name="id" example="booking-1">The booking's id.</param>
    private static async Task<Results<Ok<BookingView>, NotFound<ProblemDetails>>> GetBooking(
        string id,
        MatchingDb db
    ) =>
        await BookingDesk.Shown(db).SingleOrDefaultAsync(booking => booking.Id == id) is { } found
            ? TypedResults.Ok(BookingView.Of(found))
            : Problems.NotFound("booking", id);

    /// <summary>Create or change a booking</summary>
    /// <remarks>
    /// A field that is left out keeps its value. A live booking takes a slot, stops the donor's invitations, and cancels
    /// today's if it is unsent. A <c>donated</c> one is a donation. One that first arrives after an invitation to the same
    /// recipient is that invitation's meaningful action. One over the slots is stored, with a warning.
    /// </remarks>
    /// <param name="id" example="booking-1">Your own id for the booking.</param>
    /// <response code="204">
    /// The donor was erased, or the date is older than retention keeps. Only its donation or deferral is kept.
    /// </response>
    private static Task<Results<Ok<BookingView>, Created<BookingView>, NoContent, ValidationProblem>> PutBooking(
        string id,
        Changes<BookingBody> body,
        MatchingDb db,
        ServiceClock clock,
        EngineOptions options
    ) =>
        db.InTransactionAsync<Results<Ok<BookingView>, Created<BookingView>, NoContent, ValidationProblem>>(async () =>
        {
            var now = await clock.NowAsync();
            var desk = new BookingDesk(db, options, now);
            var stored = await desk.LockAsync(id);
            var wanted = body.Over(stored is null ? null : BookingView.Of(stored));

            // The donor or the site may have changed region since, and the outcome must still be taken.
            var isSameVisit = stored?.DonorId == wanted.DonorId && stored.RecipientId == wanted.RecipientId;
            var donor = isSameVisit ? new(stored!.RegionId, false) : await desk.FindDonorAsync(wanted.DonorId);
            var sites = db.Recipients.Where(site => site.Id == wanted.RecipientId).Select(site => site.RegionId);
            var regionId = isSameVisit ? stored!.RegionId : await sites.SingleOrDefaultAsync();
            var errors = new FieldErrors()
                .Id("id", id)
                .Require(donor is not null, "donorId", $"must name a donor, and there is no '{wanted.DonorId}'")
                .Require(
                    regionId is not null,
                    "recipientId",
                    $"must name a recipient, and there is no '{wanted.RecipientId}'"
                )
                .Require(
                    regionId is null || (donor?.RegionId ?? regionId) == regionId,
                    "recipientId",
                    $"must be in the donor's region '{donor?.RegionId}', and is in '{regionId}'"
                );
            if (errors.Any)
            {
                return errors.ToProblem();
            }

            var today = (await db.Regions.AsNoTracking().SingleAsync(region => region.Id == regionId)).DateAt(now);
            if (BookingFault.Of(wanted.Date, wanted.Status, wanted.DeferredUntil, today) is { } fault)
            {
                return Problems.Invalid(fault.Field, fault.Cause);
            }

            var withId = BookingDesk.Shown(db).Where(booking => booking.Id == id);
            await db.RequireOwnIdAsync(withId, id);
            if (!await desk.StoreAsync(wanted.ToBooking(id, regionId!, today), stored, donor!, today))
            {
                return TypedResults.NoContent();
            }

            var booking = await withId.SingleAsync();
            var isLive = booking.Status == BookingStatus.Booked && booking.Date >= today;
            var warning = isLive ? await BookingDesk.WarningAsync(db, booking) : null;
            var view = BookingView.Of(booking) with { Warnings = warning is null ? [] : [warning] };
            return stored is null
                ? TypedResults.Created($"/bookings/{Uri.EscapeDataString(id)}", view)
                : TypedResults.Ok(view);
        });

    /// <summary>Delete a mistaken booking</summary>
    /// <remarks>
    /// Its slot, its donation and its credit go with it, unless feedback reported them too. A deferral stays. For a donor
    /// who called the visit off, set the status <c>cancelled</c> instead.
    /// </remarks>
    /// <param name="id" example="booking-1">The booking's id. An unknown one is no error, unless the key has regions.</param>
    /// <response code="404">The key has regions, and none of them has the booking.</response>
    private static Task<Results<NoContent, NotFound<ProblemDetails>>> DeleteBooking(
        string id,
        MatchingDb db,
        ServiceClock clock,
        EngineOptions options
    ) =>
        db.InTransactionAsync<Results<NoContent, NotFound<ProblemDetails>>>(async () =>
        {
            var desk = new BookingDesk(db, options, await clock.NowAsync());
            await desk.LockAsync(id);
            return await desk.DeleteAsync(id) == 0 && db.Caller.IsScoped
                ? Problems.NotFound("booking", id)
                : TypedResults.NoContent();
        });
}
