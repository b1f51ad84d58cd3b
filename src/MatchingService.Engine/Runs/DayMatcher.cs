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
        var outcome = new DayOutcome(day);
        try
        {
            await ChooseAsync(day, plans, outcome, progress, cancellation);
        }
        catch
        {
            outcome.Dispose();
            throw;
        }

        if (day.ArmModels.Disagreements == disagreements)
        {
            return new MatchedDay(day, plans, outcome);
        }

        // Blocks scored before the fast path was found wrong cannot be trusted. The model has turned it off by now.
        outcome.Dispose();
        return await MatchAsync(regionId, date, progress, cancellation, modelId);
    }

    private async Task ChooseAsync(
        RegionDay day,
        IReadOnlyList<ArmPlan> plans,
        DayOutcome outcome,
        RunProgress progress,
        CancellationToken cancellation
    )
    {
        var today = SlotCalendars.Of(day, days: 1);
        var due = DonorReader.DueAsync(db, day.Region, day.Date, cancellation);
        var expected = (day.DonorCount / (double)day.Region.K) + 1;
        if (today.Real.HasSlots || day.Region.DailyLimit is not null)
        {
            // Scoring the donors is about half of such a day.
            using var inTurn = new CappedMatcher(day, plans, today, options.Seed, outcome);
            await inTurn.MatchAsync(due, seen => progress.Within(Math.Min(1, seen / expected) / 2), cancellation);
        }
        else
        {
            var atOnce = new BlockMatcher(day, plans, new SlotBook(today.Real), options.Seed, outcome);
            await atOnce.MatchAsync(due, seen => progress.Within(seen / expected), cancellation);
        }

        if (outcome.Unscored.NothingWasScored)
        {
            throw new BadInputException($"No edge could be scored. {outcome.Unscored.Warning}");
        }

        var notRead = day.Region.Timing == Timing.Fixed ? SkipReason.NotDue : SkipReason.NotifiedRecently;
        outcome.Skipped[(int)notRead] += Math.Max(0, day.DonorCount - outcome.DonorsSeen);
    }
}
