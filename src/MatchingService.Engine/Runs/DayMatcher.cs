using MatchingService.Core;
using MatchingService.Core.Capacity;
using MatchingService.Engine.Models;
using MatchingService.Engine.Planning;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>Works out a day and stores nothing: snapshot → plan → choose.</summary>
internal sealed class DayMatcher(MatchingDb db, ModelRegistry models, DayPlanner planner, EngineOptions options)
{
    /// <param name="modelId">See <see cref="RegionDay.LoadAsync"/>.</param>
    public async Task<MatchedDay> MatchAsync(
        string regionId,
        DateOnly date,
        RunProgress progress,
        CancellationToken cancellation,
        string? modelId = null
    )
    {
        progress.Enter(RunStage.Load);
        var region = await db.Regions.AsNoTracking().SingleAsync(region => region.Id == regionId, cancellation);
        var day = await RegionDay.LoadAsync(db, models, region, date, cancellation, modelId);
        var disagreements = day.ArmModels.Disagreements;

        progress.Enter(RunStage.Plan);
        var plans = await planner.PlanAsync(day, cancellation);

        progress.Enter(RunStage.Match);
        var outcome = await ChooseAsync(day, plans, progress, cancellation);

        // Blocks scored before the fast path was found wrong cannot be trusted. The model has turned it off by now.
        return day.ArmModels.Disagreements == disagreements
            ? new MatchedDay(day, plans, outcome)
            : await MatchAsync(regionId, date, progress, cancellation, modelId);
    }

    private async Task<DayOutcome> ChooseAsync(
        RegionDay day,
        IReadOnlyList<ArmPlan> plans,
        RunProgress progress,
        CancellationToken cancellation
    )
    {
        var today = SlotCalendars.Of(day, days: 1);
        var outcome =
            today.Real.HasSlots || day.Region.DailyLimit is not null
                ? await ChooseInTurnAsync(
                    day,
                    new CappedMatcher(day, plans, today, options.Seed),
                    progress,
                    cancellation
                )
                : await ChooseAtOnceAsync(
                    day,
                    new BlockMatcher(day, plans, new SlotBook(today.Real), options.Seed),
                    progress,
                    cancellation
                );
        if (outcome.Unscored.NothingWasScored)
        {
            throw new BadInputException($"No edge could be scored. {outcome.Unscored.Warning}");
        }

        var notRead = day.Region.Timing == Timing.Fixed ? SkipReason.NotDue : SkipReason.NotifiedRecently;
        outcome.Skipped[(int)notRead] += Math.Max(0, day.DonorCount - outcome.DonorsSeen);
        outcome.Picks.Sort((left, right) => string.CompareOrdinal(left.DonorId, right.DonorId));
        return outcome;
    }

    private async Task<DayOutcome> ChooseAtOnceAsync(
        RegionDay day,
        BlockMatcher matcher,
        RunProgress progress,
        CancellationToken cancellation
    )
    {
        var outcome = new DayOutcome(day);
        var expected = (day.DonorCount / (double)day.Region.K) + 1;
        await Parallel.ForEachAsync(
            DonorReader.DueAsync(db, day.Region, day.Date, cancellation),
            cancellation,
            (block, _) =>
            {
                var part = matcher.Match(block);
                lock (outcome)
                {
                    outcome.Add(part);
                    progress.Within(outcome.DonorsSeen / expected);
                }

                return ValueTask.CompletedTask;
            }
        );
        return outcome;
    }

    private async Task<DayOutcome> ChooseInTurnAsync(
        RegionDay day,
        CappedMatcher matcher,
        RunProgress progress,
        CancellationToken cancellation
    )
    {
        await foreach (var block in DonorReader.DueAsync(db, day.Region, day.Date, cancellation))
        {
            matcher.Add(block);
        }

        return matcher.Match(progress.Within, cancellation);
    }
}
