using System.Text.Json.Serialization;
using MatchingService.Api.Http;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Bookings;

/// <summary>A donor's place at a recipient on a date, from any channel, and what came of it.</summary>
/// <example>{"donorId": "donor-1", "recipientId": "bank-1", "date": "2026-03-09", "status": "booked"}</example>
[ReadBackAs(typeof(BookingView))]
[KeepsWhatIsLeftOut]
internal record BookingBody
{
    public required string DonorId { get; init; }

    /// <summary>It must be in the donor's region.</summary>
    public required string RecipientId { get; init; }

    /// <summary>The day of the visit, in the region's zone.</summary>
    public required DateOnly Date { get; init; }

    public required BookingStatus Status { get; init; }

    /// <summary>
    /// Defers the donor through this day. Without it, <c>deferred</c> defers them for one donation interval. No booking
    /// shortens a deferral: <c>PUT /donors/{id}</c> does.
    /// </summary>
    [JsonConverter(typeof(EndOfBarConverter))]
    public DateOnly? DeferredUntil { get; init; }

    /// <summary>
    /// The day on which the donor booked, so that no later invitation is credited with it. It is never after the day on
    /// which the booking first arrived, and only ever moves back.
    /// </summary>
    public DateOnly? BookedOn { get; init; }

    public Booking ToBooking(string id, string region, DateOnly today) =>
        new()
        {
            Id = id,
            RegionId = region,
            DonorId = DonorId,
            RecipientId = RecipientId,
            Date = Date,
            Status = Status,
            DeferredUntil = DeferredUntil,
            BookedOn = BookedOn ?? today,
        };
}

/// <summary>A stored booking.</summary>
internal sealed record BookingView : BookingBody
{
    public required string Id { get; init; }

    public required string Region { get; init; }

    /// <summary>The invitation that is credited with it; null for none.</summary>
    public required Guid? NotificationId { get; init; }

    /// <summary>Only in the answer to a PUT: that a live booking's date is closed, or over its slots.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Warnings { get; init; }

    public static BookingView Of(Booking booking) =>
        new()
        {
            Id = booking.Id,
            Region = booking.RegionId,
            DonorId = booking.DonorId,
            RecipientId = booking.RecipientId,
            Date = booking.Date,
            Status = booking.Status,
            DeferredUntil = booking.DeferredUntil,
            BookedOn = booking.BookedOn,
            NotificationId = booking.NotificationId,
        };
}
