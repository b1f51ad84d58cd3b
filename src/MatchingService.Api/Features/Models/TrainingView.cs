using MatchingService.Engine.Models;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Models;

/// <summary>A training job. The model that it makes is stored, whether or not it is activated.</summary>
/// <param name="Stage"><c>queued</c>, <c>read</c>, <c>fit</c> or <c>done</c>.</param>
/// <param name="Progress">The share done, from 0 to 1.</param>
/// <param name="ModelId">Once completed, the model. <c>GET /models/{id}</c> has its report.</param>
/// <param name="Error">Why it failed.</param>
/// <param name="Automatic">Whether the service started it by itself.</param>
/// <param name="Activated">Whether it made its model the active one.</param>
/// <param name="Reason">Once it has ended, why it did or did not.</param>
internal sealed record TrainingView(
    Guid Id,
    JobStatus Status,
    string? Stage,
    double Progress,
    TrainingBody Request,
    DateTimeOffset StartedAt,
    DateTimeOffset? FinishedAt,
    string? ModelId,
    string? Error,
    bool Automatic,
    bool Activated,
    string? Reason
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
            row.Error,
            row.Automatic,
            row.Activated,
            row.Reason
                ?? row.Status switch
                {
                    JobStatus.Completed => "It was not asked to activate its model.",
                    JobStatus.Failed => "It made no model.",
                    _ => null,
                }
        );
}
