using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Frontier;

/// <summary>What <see cref="StoredFrontier.Result"/> holds.</summary>
internal sealed record FrontierResult(
    DateOnly From,
    DateOnly To,
    string? ModelId,
    int Donors,
    bool Sampled,
    IReadOnlyList<FrontierPoint> Points,
    IReadOnlyList<string> Warnings
);

/// <summary>What one policy is expected to give over the period.</summary>
/// <param name="Gamma">Null for <c>rand</c>, <c>max</c> and <c>usual</c>.</param>
/// <param name="Fairness">Null but for <c>priced</c>.</param>
/// <param name="Weight">The expected number of meaningful actions, by the model.</param>
/// <param name="WeightVsRand">The weight over that of <c>rand</c>.</param>
/// <param name="WeightVsMax">The weight over that of <c>max</c>.</param>
/// <param name="Proportionality">
/// The paper's Gamma of the expected weights. A single period is less even than its mean.
/// </param>
/// <param name="Floor">The least expected normalized weight.</param>
/// <param name="PlanStatus">Null for a policy that plans nothing.</param>
/// <param name="Current">Whether this was the region's policy when the study ran.</param>
/// <param name="Assessed">
/// The same two figures without the small and the full recipients. Null in a stored study that lacks them.
/// </param>
/// <param name="Value">The sum of value × weight, which <c>priced</c> maximises. Null with no stock.</param>
internal sealed record FrontierPoint(
    PolicyName Policy,
    double? Gamma,
    FairnessMode? Fairness,
    double Weight,
    double WeightVsRand,
    double WeightVsMax,
    double Proportionality,
    double Floor,
    PlanStatus? PlanStatus,
    bool Current,
    AssessedPoint? Assessed = null,
    double? Value = null
);

/// <summary>
/// Fairness among the recipients that are neither small nor full. Both figures are null where there is none.
/// </summary>
/// <param name="Proportionality">Their least expected normalized weight over their greatest.</param>
/// <param name="Floor">Their least expected normalized weight.</param>
/// <param name="Recipients">How many they are.</param>
internal sealed record AssessedPoint(double? Proportionality, double? Floor, int Recipients);
