using System.Text.Json;
using MatchingService.Engine.Frontier;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Frontier;

/// <summary>Weight against fairness for each policy and γ, over one period on a region's own data.</summary>
/// <param name="Progress">From 0 to 1.</param>
/// <param name="Error">Why a failed study failed.</param>
/// <param name="From">The first day studied. Null, like the other findings, until the study has completed.</param>
/// <param name="To">The last day studied.</param>
/// <param name="ModelId">
/// The model that gave the weights. Null also where an experiment's arms had different ones.
/// </param>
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
            : JsonSerializer.Deserialize<FrontierResult>(study.Result, StoredJson.Options);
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
