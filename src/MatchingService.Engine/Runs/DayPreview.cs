using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>Works out a region's day as a run would, and stores nothing.</summary>
internal sealed class DayPreview(MatchingDb db, DayMatcher matcher, HeavyWork heavy)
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
            // First, so that the two days are never in memory together.
            var saving = region.Volume == Volume.All ? await SavingAsync(region, date, modelId, 0, cancellation) : null;
            var matched = await matcher.MatchAsync(region.Id, run.Date, progress, cancellation, modelId);
            matched.Complete(run);
            run.Need ??= saving is null ? null : saving with { UnderAll = run.Notified };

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

    /// <summary>Whether a donor whom no rule bars is left out of a date under <c>volume: needed</c>.</summary>
    /// <returns>Null on a date when all who are due take part.</returns>
    public async Task<bool?> IsNotNeededAsync(
        Region region,
        DateOnly date,
        string donorId,
        CancellationToken cancellation
    )
    {
        if (region.Volume == Volume.All)
        {
            return null;
        }

        // One whom the day's run has notified is barred by their gap, so any other was left out.
        var run = await db
            .Runs.AsNoTracking()
            .SingleOrDefaultAsync(
                run => run.RegionId == region.Id && run.Date == date && run.Status == JobStatus.Completed,
                cancellation
            );
        if (run is not null)
        {
            return run.Need is null ? null : true;
        }

        return await heavy.RunAsync(
            WorkKind.WhatIf,
            await Footprint.OfDayAsync(db, region.Id, cancellation),
            async stop => !(await matcher.NeededAsync(region.Id, date, modelId: null, stop))?.Asks(donorId),
            cancellation
        );
    }

    /// <summary>What <c>volume: needed</c> would do on a date, beside the messages of a day under <c>all</c>.</summary>
    public async Task<RunNeed?> SavingAsync(
        Region region,
        DateOnly date,
        string? modelId,
        int underAll,
        CancellationToken cancellation
    ) =>
        await matcher.NeededAsync(region.Id, date, modelId, cancellation) is { Summary: var need }
            ? need with
            {
                UnderAll = underAll,
                Asked = Math.Min(need.Asked, region.DailyLimit ?? int.MaxValue),
            }
            : null;
}

internal sealed record PreviewedRun(Run Run, MatchedDay? Matched);
