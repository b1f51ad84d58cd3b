namespace MatchingService.Storage.Records;

/// <summary>
/// The notifications that one call added to an appeal. They name it as their run. It is no row of <c>runs</c>, so
/// fairness, experiments, training and the schedule never see it.
/// </summary>
internal sealed class AppealRound
{
    /// <summary>See <see cref="RunIds"/>.</summary>
    public Guid Id { get; init; }

    public required string AppealId { get; init; }

    public required string RegionId { get; init; }

    public required string RecipientId { get; init; }

    public DateOnly Date { get; init; }

    /// <summary>See <see cref="Batch.Sequence"/>.</summary>
    public long Sequence { get; set; }

    /// <summary>See <see cref="Run.ExpiresAt"/>.</summary>
    public DateTimeOffset ExpiresAt { get; set; }

    /// <summary>The region's K at the time.</summary>
    public int K { get; init; }

    public required string ModelId { get; init; }

    public int Notified { get; init; }
}
