using MatchingService.Core.Fairness;
using MatchingService.Core.Planning;
using MatchingService.Core.Policies;
using MathNet.Numerics.Statistics;

namespace MatchingService.Simulation.Trials;

/// <summary>What one trial came to, with the plans that were made for it alone.</summary>
internal sealed record TrialOutcome(double[] Weights, double? Proportionality, IReadOnlyList<PlanReport> Reports);

/// <summary>
/// Sums one policy's trials. They are added in their own order, so rounding does not depend on the threads.
/// </summary>
/// <param name="sharedPlan">The report of the plan that every trial played, if there is one.</param>
internal sealed class Tally(PolicySpec spec, double[] normalization, PlanReport? sharedPlan)
{
    private readonly double[] sums = new double[normalization.Length];
    private readonly RunningStatistics weight = new();
    private readonly RunningStatistics proportionality = new();
    private readonly List<IReadOnlyList<PlanReport>> periods = sharedPlan is null
        ? []
        :
        [
            [sharedPlan],
        ];

    public void Add(TrialOutcome outcome)
    {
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
        return new PolicyResult
        {
            Spec = spec,
            Weight = weight.Mean,
            WeightStandardError = weight.Count > 1 ? weight.StandardDeviation / Math.Sqrt(weight.Count) : null,
            RecipientWeights = means,
            Fairness = FairnessScore.Of(means, normalization),
            RealizedProportionality = proportionality.Count > 0 ? proportionality.Mean : null,
            Plan = PlanSummary.Of(periods),
        };
    }
}
