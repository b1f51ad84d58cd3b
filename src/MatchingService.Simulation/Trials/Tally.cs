using MatchingService.Core.Fairness;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MathNet.Numerics.Statistics;

namespace MatchingService.Simulation.Trials;

/// <summary>What one trial came to, with the plans that were made for it alone.</summary>
internal sealed record TrialOutcome(double[] Weights, double? Proportionality, IReadOnlyList<PlanReport> Reports)
{
    /// <summary>Σ value × weight.</summary>
    public required double Value { get; init; }

    /// <summary>See <see cref="TrialSlots.FilledShares"/>. Null for a scenario with no calendar.</summary>
    public required double[]? FilledShares { get; init; }
}

/// <summary>
/// Sums one policy's trials. They are added in their own order, so rounding does not depend on the threads.
/// </summary>
/// <param name="sharedPlan">The report of the plan that every trial played, if there is one.</param>
internal sealed class Tally(PolicySpec spec, double[] normalization, PlanReport? sharedPlan)
{
    private readonly double[] sums = new double[normalization.Length];
    private readonly RunningStatistics weight = new();
    private readonly RunningStatistics value = new();
    private double[]? filledSums;
    private readonly RunningStatistics proportionality = new();
    private readonly List<IReadOnlyList<PlanReport>> periods = sharedPlan is null
        ? []
        :
        [
            [sharedPlan],
        ];

    /// <summary>m_v with 0 for each full recipient, since the service does not judge those either.</summary>
    public static double[] WithoutFull(double[] normalization, double[]? filledShares) =>
        filledShares is null
            ? normalization
            : [.. normalization.Zip(filledShares, (owed, share) => share >= FullRecipients.FilledShare ? 0 : owed)];

    public void Add(TrialOutcome outcome)
    {
        value.Push(outcome.Value);
        if (outcome.FilledShares is { } shares)
        {
            filledSums = [.. (filledSums ?? new double[shares.Length]).Zip(shares, (sum, share) => sum + share)];
        }

        for (var recipient = 0; recipient < sums.Length; recipient++)
        {
            sums[recipient] += outcome.Weights[recipient];
        }

        weight.Push(outcome.Weights.Sum());
        if (outcome.Proportionality is { } realized)
        {
            proportionality.Push(realized);
        }

        if (outcome.Reports.Count > 0)
        {
            periods.Add(outcome.Reports);
        }
    }

    public PolicyResult ToResult()
    {
        var means = Array.ConvertAll(sums, sum => sum / weight.Count);
        var filled = filledSums?.Select(sum => sum / weight.Count).ToArray();
        return new PolicyResult
        {
            Spec = spec,
            Weight = weight.Mean,
            WeightStandardError = weight.Count > 1 ? weight.StandardDeviation / Math.Sqrt(weight.Count) : null,
            RecipientWeights = means,
            Value = filled is null ? null : value.Mean,
            FilledShares = filled,
            Fairness = FairnessScore.Of(means, WithoutFull(normalization, filled)),
            RealizedProportionality = proportionality.Count > 0 ? proportionality.Mean : null,
            Plan = PlanSummary.Of(periods),
        };
    }
}
