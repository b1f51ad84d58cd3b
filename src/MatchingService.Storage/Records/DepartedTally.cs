namespace MatchingService.Storage.Records;

/// <summary>
/// What donors who were erased or moved away had added to a holdout's or an experiment's figures, by random group and
/// date. It names nobody. SQL's <c>tally_departed</c> writes it, from <c>donor_events</c>.
/// </summary>
internal sealed class DepartedTally
{
    public required string RegionId { get; init; }

    /// <summary>Empty for the holdout.</summary>
    public required string ExperimentId { get; init; }
    public int Arm { get; init; }

    /// <summary>SQL's <c>holdout_group</c>.</summary>
    public int HoldoutGroup { get; init; }
    public DateOnly Date { get; init; }
    public int Entered { get; init; }
    public int Departed { get; init; }

    /// <summary>Those given while in the region.</summary>
    public int Donations { get; init; }

    /// <summary>Those of them that no report ties to a notification.</summary>
    public int Uncredited { get; init; }

    /// <summary>Those given before entering it.</summary>
    public int Earlier { get; init; }
    public int OptOuts { get; init; }
}
