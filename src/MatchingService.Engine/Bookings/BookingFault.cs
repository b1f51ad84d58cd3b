using MatchingService.Core;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Bookings;

/// <summary>Why a booking's dates cannot be right.</summary>
/// <param name="Cause">The rest of a sentence that starts with the field's name.</param>
internal sealed record BookingFault(string Field, string Cause)
{
    /// <returns>Null where they can.</returns>
    public static BookingFault? Of(DateOnly date, BookingStatus status, DateOnly? deferredUntil, DateOnly today) =>
        date > today && status is not (BookingStatus.Booked or BookingStatus.Cancelled)
            ? new("status", $"must not be {status.ToText()} for {date:O}, which is in the future")
        : date > today.AddDays(Booking.MostDaysAhead) ? new("date", $"must not be over a year ahead, as {date:O} is")
        : status == BookingStatus.Deferred && deferredUntil < date
            ? new("deferredUntil", "must not be before the visit")
        : null;
}
