namespace MatchingService.Storage.Records;

/// <summary>
/// Notifications that are stored together: a <see cref="Run"/>'s or an <see cref="AppealRound"/>'s. Delivery and
/// retention read this view of both.
/// </summary>
internal sealed class Batch
{
    /// <summary>See <see cref="RunIds"/>.</summary>
    public Guid Id { get; init; }

    public required string RegionId { get; init; }

    public DateOnly Date { get; init; }

    /// <summary>Its place in the order in which batches became visible. Null until a run has completed.</summary>
    public long? Sequence { get; init; }

    public DateTimeOffset ExpiresAt { get; init; }

    public int Notified { get; init; }

    /// <summary>Null for a run.</summary>
    public string? AppealId { get; init; }

    /// <summary>Null for a run.</summary>
    public string? RecipientId { get; init; }
}
