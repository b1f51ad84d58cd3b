using MatchingService.Core.Planning.Problem;

namespace MatchingService.Storage.Records;

/// <summary>What a plan promises, and how good it is known to be.</summary>
/// <param name="Status">
/// <c>optimal</c>; <c>stopped</c> at a limit; <c>unreachable</c> where no policy can meet γ; or <c>fallback</c> where
/// <c>randmax</c> played instead.
/// </param>
/// <param name="From">The day it was made.</param>
/// <param name="To">The last day it covers.</param>
/// <param name="Gamma">
/// The γ that it aims at: the policy's, or on a sample a little more, to allow for the sample's error.
/// </param>
/// <param name="Objective">
/// The expected weight of those days, before any α. <c>priced</c> counts value × weight. Null for a fallback.
/// </param>
/// <param name="Bound">No solution has a greater objective. Null for a fallback.</param>
/// <param name="WorstViolation">How far expected fairness falls short of γ.</param>
/// <param name="Binding">The recipients whose fairness holds the objective down, or puts γ out of reach.</param>
/// <param name="Sampled">Whether it was made on a sample of the donors, which makes its figures estimates.</param>
/// <param name="Donors">How many donors it was made on.</param>
/// <param name="LimitPrice">
/// What one more notification today would add to the objective of <c>priced</c>. Null with no daily limit.
/// </param>
internal sealed record PlanSummary(
    PlanStatus Status,
    DateOnly From,
    DateOnly To,
    double Gamma,
    double? Objective,
    double? Bound,
    double? WorstViolation,
    IReadOnlyList<string> Binding,
    double? Alpha,
    bool Sampled,
    int Donors,
    double Seconds,
    IReadOnlyList<string> Warnings,
    double? LimitPrice = null
);
