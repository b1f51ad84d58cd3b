using MatchingService.Core.Fairness;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Scenarios;

namespace MatchingService.Simulation.Trials;

/// <param name="Normalization">The m_v that the mean weights are measured against.</param>
/// <param name="Results">One for each policy asked for, in the same order.</param>
internal sealed record SimulationResult(
    Scenario Scenario,
    SimulationOptions Options,
    double[] Normalization,
    IReadOnlyList<PolicyResult> Results
);

/// <summary>One policy's figures, as means over the trials.</summary>
internal sealed record PolicyResult
{
    public required PolicySpec Spec { get; init; }

    public required double Weight { get; init; }

    /// <summary>The standard error of <see cref="Weight"/>; null after a single trial.</summary>
    public required double? WeightStandardError { get; init; }

    /// <summary>The share of what <c>max</c> matched on the same draws; null where that is nothing.</summary>
    public double? WeightVsMax { get; init; }

    public required double[] RecipientWeights { get; init; }

    /// <summary>Σ value × weight; null for a scenario with no calendar.</summary>
    public double? Value { get; init; }

    /// <summary>The share of each recipient's slots that is filled; null for a scenario with no calendar.</summary>
    public double[]? FilledShares { get; init; }

    /// <summary>The fairness of the mean weights; null where every recipient is full or owed nothing.</summary>
    public required FairnessScore? Fairness { get; init; }

    /// <summary>
    /// The mean of each trial's own Gamma. Under <see cref="Replan.Daily"/> its m_v is that trial's ledger.
    /// </summary>
    public required double? RealizedProportionality { get; init; }

    /// <summary>Null for a policy that solves nothing.</summary>
    public required PlanSummary? Plan { get; init; }

    /// <summary>Whether every plan failed, so that these are the figures of <c>randmax</c>.</summary>
    public bool FellBack => Plan is { Status: PlanStatus.Fallback, Statuses.Count: 1 };

    /// <summary>The policy that these figures belong to.</summary>
    public PolicyName Played => FellBack ? PolicyName.RandMax : Spec.Name;
}
