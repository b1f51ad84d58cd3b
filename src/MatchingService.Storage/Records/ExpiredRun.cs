namespace MatchingService.Storage.Records;

/// <summary>
/// What retention leaves of a run's notifications for a year, so that a donation reported against one still starts the
/// donor's interval.
/// </summary>
internal sealed class ExpiredRun
{
    public const int HashBytes = 8;

    public Guid RunId { get; init; }

    /// <summary>The start of <c>erased_hash(donor_id)</c> for each notification in turn; zeros if erased.</summary>
    public required byte[] DonorHashes { get; init; }
}
