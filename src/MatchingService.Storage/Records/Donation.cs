namespace MatchingService.Storage.Records;

/// <summary>
/// One report of a donation. The latest that feedback gave is the donor's <see cref="Donor.ReportedDonationOn"/>. The
/// others count toward yearly caps, and are what that date goes back to when it is taken back.
/// </summary>
internal sealed class Donation
{
    /// <summary>In place of a notification, it marks the report of a booking, which goes when the booking does.</summary>
    public static Guid OfBooking => Guid.AllBitsSet;

    public required string DonorId { get; init; }
    public DateOnly Date { get; init; }

    /// <summary>The notification that it followed; <see cref="Guid.Empty"/> for none.</summary>
    public Guid NotificationId { get; init; }

    public DonationKind Kind { get; init; }

    /// <summary>Where it was given; null where the report does not say.</summary>
    public string? RecipientId { get; init; }
}

/// <summary>
/// What a report says was given. One that does not say counts as whole blood, unless another of the same date does.
/// </summary>
internal enum DonationKind
{
    /// <summary>Feedback that names no product.</summary>
    Unstated,

    /// <summary>A date that the donor list gave, before it gave a later one.</summary>
    Listed,
    Whole,
    Plasma,
    Platelets,
}
