using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Donors;

/// <summary>A booking, or an appointment that counts as one, with all that is stored of it.</summary>
/// <param name="RecipientId">Null for an appointment that only bars.</param>
/// <param name="NotificationId">The invitation that is credited with it.</param>
/// <param name="UpdatedAt">When its sender last changed it, where a file said so.</param>
/// <param name="LeftVisits">The dates and recipients that it was moved from.</param>
internal sealed record StoredBooking(
    string Id,
    bool IsAppointment,
    string Region,
    string? RecipientId,
    DateOnly Date,
    BookingStatus Status,
    DateOnly? DeferredUntil,
    DateOnly BookedOn,
    Guid? NotificationId,
    DateTime? UpdatedAt,
    IReadOnlyList<string> LeftVisits
)
{
    public static StoredBooking Of(Booking row) =>
        new(
            row.Id,
            row.IsAppointment,
            row.RegionId,
            row.RecipientId is "" ? null : row.RecipientId,
            row.Date,
            row.Status,
            row.DeferredUntil,
            row.BookedOn,
            row.NotificationId,
            row.UpdatedAt,
            row.LeftVisits ?? []
        );
}
