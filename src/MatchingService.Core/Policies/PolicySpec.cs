namespace MatchingService.Core.Policies;

/// <summary>A policy as the user names it.</summary>
internal sealed record PolicySpec(
    PolicyName Name,
    double Gamma = PolicySpec.DefaultGamma,
    Alpha? Alpha = null,
    FairnessMode Fairness = FairnessMode.Proportional
)
{
    public const double DefaultGamma = 0.8;

    public bool UsesGamma => Name is not (PolicyName.Rand or PolicyName.Max or PolicyName.Usual);

    /// <summary>Whether the policy looks at today alone, and so needs no plan.</summary>
    public bool IsMyopic => Name is PolicyName.Rand or PolicyName.Max or PolicyName.RandMax or PolicyName.Usual;

    /// <summary>The paper defines <c>nadapopt</c> and <c>adaptmatch</c> for fixed timing only.</summary>
    public bool IsDefinedFor(Timing timing) =>
        timing == Timing.Fixed || Name is not (PolicyName.NAdapOpt or PolicyName.AdaptMatch);
}

/// <summary>The rule that picks each donor's recipient.</summary>
internal enum PolicyName
{
    Rand,
    Max,
    RandMax,
    NAdapLp,
    NAdapOpt,
    AdaptMatch,
    Priced,
    Opt,
    Usual,
}

/// <summary>What γ asks for.</summary>
internal enum FairnessMode
{
    /// <summary>The least normalized weight is at least γ times the greatest.</summary>
    Proportional,

    /// <summary>Every normalized weight is at least γ.</summary>
    Floor,
}
