using System.Text.Json;
using MatchingService.Api.Jobs;
using MatchingService.Core.Planning;
using MatchingService.Core.Policies;

namespace MatchingService.Api.Frontier;

/// <summary>Weight against fairness for each policy and γ, over one period on a region's own data.</summary>
/// <param name="Progress">From 0 to 1.</param>
/// <param name="Error">Why a failed study failed.</param>
/// <param name="From">The first day studied. Null, like the other findings, until the study has completed.</param>
/// <param name="To">The last day studied.</param>
/// <param name="ModelId">The model that gave the weights.</param>
/// <param name="Donors">How many donors were studied.</param>
/// <param name="Sampled">Whether those were a sample, which makes the figures estimates.</param>
/// <param name="Points">By policy, then by γ. Empty until the study has completed.</param>
/// <param name="Warnings">Which points are missing, and why.</param>
internal sealed record FrontierView(
    Guid Id,
    string Region,
    JobStatus Status,
    double Progress,
    DateTimeOffset StartedAt,
    DateTimeOffset? FinishedAt,
    string? Error,
    DateOnly? From,
    DateOnly? To,
    string? ModelId,
    int? Donors,
    bool? Sampled,
    IReadOnlyList<FrontierPoint> Points,
    IReadOnlyList<string> Warnings
)
{
    public static FrontierView Of(StoredFrontier study)
    {
        var result = study.Result is null
            ? null
            : JsonSerializer.Deserialize<FrontierResult>(study.Result, Json.Stored);
        return new(
            study.Id,
            study.RegionId,
            study.Status,
            study.Progress,
            study.StartedAt,
            study.FinishedAt,
            study.Error,
            result?.From,
            result?.To,
            result?.ModelId,
            result?.Donors,
            result?.Sampled,
            result?.Points ?? [],
            result?.Warnings ?? []
        );
    }
}

/// <summary>What one policy is expected to give over the period.</summary>
/// <param name="Gamma">Null for <c>rand</c> and <c>max</c>.</param>
/// <param name="Fairness">Null but for <c>priced</c>.</param>
/// <param name="Weight">The expected number of meaningful actions, by the model.</param>
/// <param name="WeightVsRand">The weight over that of <c>rand</c>.</param>
/// <param name="WeightVsMax">The weight over that of <c>max</c>.</param>
/// <param name="Proportionality">The paper's Gamma of the expected weights. A single period is less even than its mean.</param>
/// <param name="Floor">The least expected normalized weight.</param>
/// <param name="PlanStatus">Null for a policy that plans nothing.</param>
/// <param name="Current">Whether this was the region's policy when the study ran.</param>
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
    bool Current
);

/// <summary>What <see cref="StoredFrontier.Result"/> holds.</summary>
internal sealed record FrontierResult(
    DateOnly From,
    DateOnly To,
    string ModelId,
    int Donors,
    bool Sampled,
    IReadOnlyList<FrontierPoint> Points,
    IReadOnlyList<string> Warnings
);
