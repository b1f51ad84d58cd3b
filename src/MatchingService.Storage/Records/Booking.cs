namespace MatchingService.Storage.Records;

/// <summary>A donor's place at a recipient on a date, from any channel, and what came of it.</summary>
internal sealed class Booking
{
    /// <summary>The caller's own id, or for an appointment that of its notification.</summary>
    public required string Id { get; init; }

    /// <summary>
    /// It stands for an <c>appointment</c> on a notification, until a booking replaces it. No route of bookings shows it.
    /// </summary>
    public bool IsAppointment { get; init; }

    /// <summary>The recipient's.</summary>
    public required string RegionId { get; set; }
    public required string DonorId { get; set; }
    public required string RecipientId { get; set; }
    public DateOnly Date { get; set; }
    public BookingStatus Status { get; set; }

    /// <summary>The last day of the bar that a deferral on site set.</summary>
    public DateOnly? DeferredUntil { get; set; }

    /// <summary>The region's date when it first arrived, or its own date where that is earlier.</summary>
    public DateOnly BookedOn { get; set; }

    /// <summary>The invitation that is credited with it; null for none.</summary>
    public Guid? NotificationId { get; set; }
}

/// <summary>Where a booking stands. <c>deferred</c> and <c>donated</c> mean that the donor came.</summary>
internal enum BookingStatus
{
    Booked,
    Cancelled,
    NoShow,
    Deferred,
    Donated,
}
