namespace MatchingService.Storage.Records;

/// <summary>
/// A run's notifications that were neither cancelled nor failed, and their outcome. Triggers keep it current.
/// </summary>
internal sealed class ActionTally
{
    public Guid RunId { get; init; }

    public required string Arm { get; init; }

    /// <summary>Whether the donors had two or more open recipients: the paper's +2R, as against 1R.</summary>
    public bool ManyRecipients { get; init; }

    /// <summary>SQL's <c>weight_bin(weight)</c>, which rises with the weight.</summary>
    public int WeightBin { get; init; }

    /// <summary>In an experiment, one of 64 fixed groups of donors; otherwise 0.</summary>
    public int DonorGroup { get; init; }

    public int Notifications { get; init; }

    public int MeaningfulActions { get; init; }

    /// <summary>The sum of the weights: the actions that the model expected.</summary>
    public double Predicted { get; init; }
}
