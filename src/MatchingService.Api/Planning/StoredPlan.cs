using MatchingService.Core.Planning;

namespace MatchingService.Api.Planning;

/// <summary>The plan that an arm last played: prices for tomorrow's warm start, or the pre-matches of one of the paper's programs.</summary>
internal sealed class StoredPlan
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public required string RegionId { get; init; }

    public string? ExperimentId { get; init; }

    public required string Arm { get; init; }

    /// <summary>A hash of the settings, model and recipients it was made for. Pre-matches hold only while that stays the same.</summary>
    public required string Fingerprint { get; init; }

    public required string[] RecipientIds { get; init; }

    public double[]? Prices { get; init; }

    public required PlanSummary Summary { get; init; }
}

/// <summary>One donor's pre-matches, as parallel arrays. Recipients are positions in <see cref="StoredPlan.RecipientIds"/>.</summary>
internal sealed class PlannedDonor
{
    public Guid PlanId { get; init; }

    public required string DonorId { get; init; }

    public required int[] Days { get; init; }

    public required int[] Recipients { get; init; }

    public required double[] Probabilities { get; init; }
}

/// <summary>What a plan promises, and how good it is known to be.</summary>
/// <param name="Status">
/// <c>optimal</c>; <c>stopped</c> at a limit; <c>unreachable</c> where no policy can meet γ; or <c>fallback</c> where
/// <c>randmax</c> played instead.
/// </param>
/// <param name="From">The day it was made.</param>
/// <param name="To">The last day it covers.</param>
/// <param name="Gamma">The γ that it aims at: the policy's, or on a sample a little more, to allow for the sample's error.</param>
/// <param name="Objective">The expected weight of those days, before any α. Null for a fallback.</param>
/// <param name="Bound">No solution has a greater objective. Null for a fallback.</param>
/// <param name="WorstViolation">How far expected fairness falls short of γ.</param>
/// <param name="Binding">The recipients whose fairness holds the objective down, or puts γ out of reach.</param>
/// <param name="Sampled">Whether it was made on a sample of the donors, which makes its figures estimates.</param>
/// <param name="Donors">How many donors it was made on.</param>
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
    IReadOnlyList<string> Warnings
);
