namespace MatchingService.Storage.Records;

/// <summary>
/// A stretch of a batch's notifications that no claim may take for now. It stands for all of them in one row, so a
/// claim rewrites none. A batch's leases never overlap.
/// </summary>
internal sealed class Lease
{
    public Guid BatchId { get; init; }

    /// <summary>See <see cref="RunIds.NumberOf"/>.</summary>
    public int FirstNumber { get; init; }

    public int LastNumber { get; init; }

    /// <summary>For ever where the stretch has no unsent notification left.</summary>
    public DateTimeOffset Until { get; init; }

    public bool Holds(Guid id) =>
        RunIds.RunOf(id) == BatchId && RunIds.NumberOf(id) >= FirstNumber && RunIds.NumberOf(id) <= LastNumber;
}
