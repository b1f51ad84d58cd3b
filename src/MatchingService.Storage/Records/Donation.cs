namespace MatchingService.Storage.Records;

/// <summary>
/// A donation that feedback reported. The latest is the donor's <see cref="Donor.ReportedDonationOn"/>, and the others
/// are what that goes back to when it is taken back.
/// </summary>
internal sealed class Donation
{
    public required string DonorId { get; init; }
    public DateOnly Date { get; init; }

    /// <summary>The notification that it followed; <see cref="Guid.Empty"/> for none.</summary>
    public Guid NotificationId { get; init; }
}
