using System.ComponentModel.DataAnnotations.Schema;

namespace MatchingService.Storage.Records;

/// <summary>
/// What a run matched to a recipient in one arm, and what <c>rand</c> and <c>max</c> would have, given who was open.
/// It records the choice: a later failure, cancellation or erasure does not change its weights.
/// </summary>
[Table("ledger")]
internal sealed class LedgerRow
{
    public Guid RunId { get; init; }

    /// <summary>Empty outside an experiment.</summary>
    public required string Arm { get; init; }

    public required string RecipientId { get; init; }

    public double Weight { get; init; }

    public double RandWeight { get; init; }

    public double MaxWeight { get; init; }

    public int Notifications { get; init; }

    public int MeaningfulActions { get; init; }
}
