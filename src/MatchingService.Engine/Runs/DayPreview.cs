using MatchingService.Core;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>Works out a region's day as a run would, and stores nothing.</summary>
internal sealed class DayPreview(DayMatcher matcher)
{
    /// <param name="modelId">Scores every donor. Null for the models that the run would use.</param>
    /// <returns>The run as it would be stored, and its day. The day is null where the run would fail.</returns>
    public async Task<PreviewedRun> WorkOutAsync(
        Region region,
        DateOnly date,
        string? modelId,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var run = new Run
        {
            RegionId = region.Id,
            Date = date,
            Policy = region.Policy,
            StartedAt = now,
        };
        var progress = new RunProgress();
        try
        {
            var matched = await matcher.MatchAsync(region.Id, run.Date, progress, cancellation, modelId);
            matched.Complete(run);
            progress.Enter(RunStage.Done);
            run.StageSeconds = progress.StageSeconds;
            return new PreviewedRun(run, matched);
        }
        catch (BadInputException exception)
        {
            run.Status = JobStatus.Failed;
            run.Error = exception.Message;
            return new PreviewedRun(run, null);
        }
    }
}

internal sealed record PreviewedRun(Run Run, MatchedDay? Matched);
