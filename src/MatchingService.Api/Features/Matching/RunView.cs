using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Matching;

/// <summary>One region's match for one local date.</summary>
/// <param name="Summary">The counts in plain words, once the run has completed.</param>
/// <param name="Policy">The region's policy. During an experiment, each arm plays its own.</param>
/// <param name="ModelId">The model that scored it. Null where its arms had different ones.</param>
/// <param name="Notified">The notifications made, those cancelled or failed since included.</param>
/// <param name="Need">
/// Whom <c>volume: needed</c> asked, and why. A preview under <c>all</c> says what it would do. Null without fresh stock and flows.
/// </param>
/// <param name="Plan">Null for a policy that plans nothing, and during an experiment.</param>
/// <param name="Arms">Empty outside an experiment.</param>
/// <param name="Error">
/// Why a failed run failed, or that a running one waits for room on the disk. Calling <c>POST /match/today</c> again
/// retries a failed run.
/// </param>
/// <param name="Progress">From 0 to 1.</param>
/// <param name="DryRun">True for a preview, of which nothing was stored.</param>
internal sealed record RunView(
    Guid Id,
    string Region,
    DateOnly Date,
    JobStatus Status,
    string? Summary,
    PolicyChoice Policy,
    string? ModelId,
    int Notified,
    SkipCounts Skipped,
    RunNeed? Need,
    PlanSummary? Plan,
    string? ExperimentId,
    IReadOnlyList<RunArm> Arms,
    IReadOnlyList<string> Warnings,
    string? Error,
    RunStage Stage,
    double Progress,
    IReadOnlyDictionary<string, double> StageSeconds,
    int Attempts,
    DateTimeOffset StartedAt,
    DateTimeOffset? FinishedAt,
    bool DryRun
)
{
    public static RunView Of(Run run) =>
        new(
            run.Id,
            run.RegionId,
            run.Date,
            run.Status,
            run.Status == JobStatus.Completed ? run.Skipped.Explain(run.Notified) : null,
            run.Policy,
            run.ModelId,
            run.Notified,
            run.Skipped,
            run.Need,
            run is { ExperimentId: null, Arms: [var only] } ? only.Plan : null,
            run.ExperimentId,
            run.ExperimentId is null
                ? []
                : [.. run.Arms.Select(arm => arm with { ModelId = arm.ModelId ?? run.ModelId })],
            run.Warnings,
            run.Error,
            run.Stage,
            run.Progress,
            run.StageSeconds,
            run.Attempts,
            run.StartedAt,
            run.FinishedAt,
            DryRun: false
        );
}
