namespace MatchingService.Storage.Records;

/// <summary>
/// One <see cref="Batch"/>'s notifications that invite to one recipient on one date, less the failed and the cancelled.
/// They share an age and a model, which decide what they can still bring. Triggers keep it current.
/// </summary>
[PrimaryKey(nameof(RunId), nameof(RecipientId), nameof(VisitDate))]
internal sealed class InvitationTally
{
    public Guid RunId { get; init; }
    public required string RecipientId { get; init; }
    public DateOnly VisitDate { get; init; }
    public int Notifications { get; init; }
    public double Weight { get; init; }

    /// <summary>Their part of <see cref="VisitTally.Expected"/>.</summary>
    public double Expected { get; init; }
}
