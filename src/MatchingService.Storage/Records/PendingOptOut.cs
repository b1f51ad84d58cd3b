namespace MatchingService.Storage.Records;

/// <summary>
/// An opt-out that has arrived, and is not on its donor's row yet. Storing it waits for no lock. Whatever chooses donors or
/// hands out messages reads these too.
/// </summary>
internal sealed class PendingOptOut
{
    public long Id { get; init; }
    public required string DonorId { get; init; }

    /// <summary>The regions of the caller who sent it; null for all.</summary>
    public string[]? CallerRegions { get; init; }
}
