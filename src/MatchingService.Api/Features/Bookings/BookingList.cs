using MatchingService.Api.Http;
using MatchingService.Core;
using MatchingService.Engine.Bookings;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Bookings;

internal static class BookingList
{
    /// <summary>List bookings</summary>
    /// <remarks>In the order of their ids. Appointments that came as feedback are listed by <c>GET /feedback</c>.</remarks>
    /// <param name="region">Only this region's.</param>
    /// <param name="donorId">Only this donor's.</param>
    /// <param name="recipientId">Only this recipient's.</param>
    /// <param name="from">The first date of a visit.</param>
    /// <param name="to">The last date of a visit.</param>
    /// <param name="status">Only those that are <c>booked</c>, <c>cancelled</c>, <c>noShow</c>, <c>deferred</c> or <c>donated</c>.</param>
    public static async Task<Results<Ok<Page<BookingView>>, ValidationProblem>> ListBookings(
        string? region,
        string? donorId,
        string? recipientId,
        DateOnly? from,
        DateOnly? to,
        string? status,
        [AsParameters] Paging paging,
        MatchingDb db,
        CancellationToken cancellation
    )
    {
        var wanted = status is null ? null : EnumText.Parse<BookingStatus>(status);
        var errors = paging
            .Read<string>(out var after)
            .Dates(from, to)
            .Require(status is null || wanted is not null, "status", $"must be {EnumText.Expected<BookingStatus>()}");
        if (await errors.RegionAsync(db, region, cancellation) is { Any: true })
        {
            return errors.ToProblem();
        }

        var bookings = BookingDesk
            .Shown(db)
            .Where(booking =>
                (region == null || booking.RegionId == region)
                && (donorId == null || booking.DonorId == donorId)
                && (recipientId == null || booking.RecipientId == recipientId)
                && (from == null || booking.Date >= from)
                && (to == null || booking.Date <= to)
                && (wanted == null || booking.Status == wanted)
                && (after == null || booking.Id.CompareTo(after) > 0)
            )
            .OrderBy(booking => booking.Id);
        return TypedResults.Ok(await paging.TakeAsync(bookings, booking => booking.Id, BookingView.Of, cancellation));
    }
}
