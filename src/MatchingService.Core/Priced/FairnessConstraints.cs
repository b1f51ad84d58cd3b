using MatchingService.Core.Fairness;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Priced;

/// <summary>
/// γH ≤ s_v ≤ H on the normalized weights s_v = (h_v + Y_v) / m_v. Under <c>floor</c> the level H is 1 and there is no
/// upper constraint. Under <c>proportional</c> m is rescaled, so that playing <c>rand</c> from here on averages s = 1.
/// </summary>
internal sealed class FairnessConstraints
{
    /// <summary>γ counts as met when it is missed by no more than this.</summary>
    public const double Tolerance = 5e-4;

    /// <summary>So that nobody is held far under <c>rand</c> to match a recipient who cannot be helped.</summary>
    private const double LeastProportionalLevel = 0.9;

    public FairnessConstraints(PolicySpec spec, Horizon horizon)
    {
        var problem = horizon.Problem;
        var rand = Normalization.Exact(problem);
        var owed = problem.Normalization.Length > 0 ? problem.Normalization : rand;
        Gamma = spec.Gamma;
        HasCeiling = spec.Fairness == FairnessMode.Proportional;
        HeadStart = problem.HeadStart ?? new double[owed.Length];
        Recipients = [.. Enumerable.Range(0, owed.Length).Where(recipient => owed[recipient] > 0)];
        var randTotal = Recipients.Sum(recipient => HeadStart[recipient] + rand[recipient]);
        var unit = HasCeiling && randTotal > 0 ? randTotal / Recipients.Sum(recipient => owed[recipient]) : 1;
        Owed = [.. owed.Select(amount => amount * unit)];
        Limits = RecipientLimits.Of(horizon);
        LeastLevel = HasCeiling ? LeastProportionalLevel : 1;
    }

    public double Gamma { get; }

    /// <summary>Whether s_v ≤ H applies.</summary>
    public bool HasCeiling { get; }

    /// <summary>The recipients that have constraints: those with m_v above 0.</summary>
    public int[] Recipients { get; }

    /// <summary>m_v.</summary>
    public double[] Owed { get; }

    /// <summary>h_v.</summary>
    public double[] HeadStart { get; }

    public RecipientLimits Limits { get; }

    /// <summary>H never goes below this.</summary>
    public double LeastLevel { get; }

    /// <summary>s_v, for the weights Y.</summary>
    public double Normalized(int recipient, double[] weights) =>
        (HeadStart[recipient] + weights[recipient]) / Owed[recipient];

    /// <summary>The mean of s_v, weighted by m_v.</summary>
    public double MeanNormalized(double[] weights) =>
        Recipients.Sum(recipient => HeadStart[recipient] + weights[recipient]) / Owed.Sum();

    public double[] WithHeadStart(double[] weights) =>
        Vectors.Of(weights.Length, recipient => HeadStart[recipient] + weights[recipient]);

    /// <summary>γ less the proportionality or the floor that these weights give; 0 where γ is met.</summary>
    public double Violation(double[] weights) =>
        FairnessScore.Of(WithHeadStart(weights), Owed) is { } score
            ? Math.Max(0, Gamma - (HasCeiling ? score.Proportionality : score.Floor))
            : 0;

    public bool IsMetBy(double[] weights) => Violation(weights) <= Tolerance;

    /// <summary>Bounds on H from the head starts and the limits. An empty range proves γ out of reach.</summary>
    /// <param name="maxTotalWeight">The greatest Σ Y_v of any policy.</param>
    public LevelRange FeasibleLevels(double maxTotalWeight)
    {
        var highForEach = Recipients.Min(recipient => Normalized(recipient, Limits.MaxWeight)) / Gamma;
        if (!HasCeiling)
        {
            return new LevelRange(1, Math.Min(1, highForEach));
        }

        var furthestAhead = Recipients.Max(recipient => HeadStart[recipient] / Owed[recipient]);
        var highForAll = (Recipients.Sum(recipient => HeadStart[recipient]) + maxTotalWeight) / (Gamma * Owed.Sum());
        return new LevelRange(Math.Max(LeastLevel, furthestAhead), Math.Min(highForEach, highForAll));
    }
}
