using MatchingService.Core.Fairness;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Priced;

/// <summary>
/// The rows γH ≤ s_v ≤ H on the normalized weights s_v = (h_v + Y_v) / m_v. Under <c>floor</c> the level H is 1 and
/// there is no upper row. Under <c>proportional</c> m is rescaled so that playing <c>rand</c> from here on averages s = 1.
/// </summary>
internal sealed class FairnessGoal
{
    /// <summary>γ counts as met when it is missed by no more than this.</summary>
    public const double Tolerance = 5e-4;

    /// <summary>H never goes below this, so nobody is held far under <c>rand</c> to match a recipient who cannot be helped.</summary>
    private const double LeastProportionalLevel = 0.9;

    public FairnessGoal(PolicySpec spec, Horizon horizon)
    {
        var problem = horizon.Problem;
        var rand = Normalization.Exact(problem);
        var owed = problem.Normalization.Length > 0 ? problem.Normalization : rand;
        (Gamma, HasCeiling) = (spec.Gamma, spec.Fairness == FairnessMode.Proportional);
        HeadStart = problem.HeadStart ?? new double[owed.Length];
        Members = [.. Enumerable.Range(0, owed.Length).Where(recipient => owed[recipient] > 0)];
        var randTotal = Members.Sum(recipient => HeadStart[recipient] + rand[recipient]);
        var unit = HasCeiling && randTotal > 0 ? randTotal / Members.Sum(recipient => owed[recipient]) : 1;
        Owed = [.. owed.Select(amount => amount * unit)];
        Reach = Reach.Of(horizon);
        LeastLevel = HasCeiling ? LeastProportionalLevel : 1;
    }

    public double Gamma { get; }

    public bool HasCeiling { get; }

    /// <summary>The recipients that fairness covers: those with m_v above 0.</summary>
    public int[] Members { get; }

    /// <summary>m_v.</summary>
    public double[] Owed { get; }

    /// <summary>h_v.</summary>
    public double[] HeadStart { get; }

    public Reach Reach { get; }

    public double LeastLevel { get; }

    public double Normalized(int recipient, double[] weights) =>
        (HeadStart[recipient] + weights[recipient]) / Owed[recipient];

    public double[] WithHeadStart(double[] weights) =>
        Vectors.Of(weights.Length, recipient => HeadStart[recipient] + weights[recipient]);

    /// <summary>How far the figure that γ is set for falls short of it.</summary>
    public double Violation(double[] weights) =>
        FairnessScore.Of(WithHeadStart(weights), Owed) is { } score
            ? Math.Max(0, Gamma - (HasCeiling ? score.Proportionality : score.Floor))
            : 0;

    public bool IsMetBy(double[] weights) => Violation(weights) <= Tolerance;

    /// <summary>The range of H that head starts and reach leave. It is empty where they alone put γ out of reach.</summary>
    /// <param name="mostWeight">The greatest total weight of any policy.</param>
    public (double Low, double High) Levels(double mostWeight)
    {
        var high = Members.Min(recipient => Normalized(recipient, Reach.Most)) / Gamma;
        if (!HasCeiling)
        {
            return (1, Math.Min(1, high));
        }

        var low = Math.Max(LeastLevel, Members.Max(recipient => HeadStart[recipient] / Owed[recipient]));
        return (
            low,
            Math.Min(high, (Members.Sum(recipient => HeadStart[recipient]) + mostWeight) / (Gamma * Owed.Sum()))
        );
    }
}
