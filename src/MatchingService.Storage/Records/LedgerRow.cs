using System.ComponentModel.DataAnnotations.Schema;
using MatchingService.Tables.Reading;

namespace MatchingService.Storage.Records;

/// <summary>
/// What a run matched to a recipient in one arm, and what <c>rand</c> and <c>max</c> would have, given who was open.
/// A trigger follows its notifications as they fail, are cancelled or turn out to have arrived.
/// Read the figures through <c>LedgerEntries</c>, which puts these columns together.
/// </summary>
[Table("ledger")]
internal sealed class LedgerRow
{
    public Guid RunId { get; init; }

    /// <summary>Empty outside an experiment.</summary>
    public required string Arm { get; init; }
    public required string RecipientId { get; init; }

    /// <summary>The recipient's priority that day.</summary>
    public double Priority { get; init; }

    /// <summary>Whether it had slots on every open date that the run could invite to.</summary>
    public bool Limited { get; init; }

    /// <summary>Of the notifications that have neither failed nor been cancelled.</summary>
    public double Weight { get; init; }

    /// <summary>What <c>rand</c> would have matched on its first tries, as the run saw the day.</summary>
    public double RandWeight { get; init; }

    /// <summary>The same for <c>max</c>.</summary>
    public double MaxWeight { get; init; }

    /// <summary>Those matched, whatever became of them.</summary>
    public int Notifications { get; init; }
    public int Failed { get; init; }
    public int Cancelled { get; init; }
    public int MeaningfulActions { get; init; }

    /// <summary>The weight as the run matched it, without retries of failed sends.</summary>
    public double ChosenWeight { get; init; }

    /// <summary>The part of <see cref="ChosenWeight"/> that is cancelled.</summary>
    public double CancelledWeight { get; init; }

    /// <summary>The part of <see cref="CancelledWeight"/> that a change to the recipient cancelled.</summary>
    public double ClosedWeight { get; init; }

    /// <summary>
    /// What <c>rand</c> would have gained by retries, less what it would have had from the donors who were not reached.
    /// A donor's part covers all their recipients, so only a run's total has a meaning.
    /// </summary>
    public double RandCorrection { get; init; }

    /// <summary>The same for <c>max</c>.</summary>
    public double MaxCorrection { get; init; }
}
