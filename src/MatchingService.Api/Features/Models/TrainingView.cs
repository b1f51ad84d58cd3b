using MatchingService.Engine.Models;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Models;

/// <summary>A training job. The model that it makes is stored, and is never activated by itself.</summary>
/// <param name="Stage"><c>queued</c>, <c>read</c>, <c>fit</c> or <c>done</c>.</param>
/// <param name="Progress">The share done, from 0 to 1.</param>
/// <param name="ModelId">Once completed, the model. <c>GET /models/{id}</c> has its report.</param>
/// <param name="Error">Why it failed.</param>
internal sealed record TrainingView(
    Guid Id,
    JobStatus Status,
    string? Stage,
    double Progress,
    TrainingBody Request,
    DateTimeOffset StartedAt,
    DateTimeOffset? FinishedAt,
    string? ModelId,
    string? Error
)
{
    public static TrainingView Of(Training row) =>
        new(
            row.Id,
            row.Status,
            row.Stage,
            row.Progress,
            TrainingBody.Of(row),
            row.StartedAt,
            row.FinishedAt,
            row.ModelId,
            row.Error
        );
}
