using MatchingService.Core;
using MatchingService.Core.Day;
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
        var day = await LoadAsync(regionId, date, modelId, cancellation);
        var disagreements = day.ArmModels.Disagreements;

        progress.Enter(RunStage.Plan);
        var needed =
            day.Region.Volume == Volume.Needed ? await NeededDay.WorkOutAsync(db, day, options, cancellation) : null;
        var plans = await planner.PlanAsync(day, needed?.Donors, cancellation);

        progress.Enter(RunStage.Match);
        var outcome = new DayOutcome(day);
        try
        {
            await ChooseAsync(day, plans, needed, outcome, progress, cancellation);
        }
        catch
        {
            outcome.Dispose();
            throw;
        }

        if (day.ArmModels.Disagreements == disagreements)
        {
            return new MatchedDay(day, plans, outcome) { Needed = needed };
        }

        // Blocks scored before the fast path was found wrong cannot be trusted. The model has turned it off by now.
        outcome.Dispose();
        return await MatchAsync(regionId, date, progress, cancellation, modelId);
    }

    /// <summary>Whom <c>volume: needed</c> would ask, whatever the region's volume; null without fresh stock and flows.</summary>
    public async Task<NeededDay?> NeededAsync(
        string regionId,
        DateOnly date,
        string? modelId,
        CancellationToken cancellation
    ) =>
        await db.Stock.AnyAsync(level => level.RegionId == regionId, cancellation)
            ? await NeededDay.WorkOutAsync(
                db,
                await LoadAsync(regionId, date, modelId, cancellation),
                options,
                cancellation
            )
            : null;

    private async Task<RegionDay> LoadAsync(
        string regionId,
        DateOnly date,
        string? modelId,
        CancellationToken cancellation
    )
    {
        var region = await db.Regions.AsNoTracking().SingleAsync(region => region.Id == regionId, cancellation);
        return await RegionDay.LoadAsync(db, models, region, date, cancellation, modelId);
    }

    private async Task ChooseAsync(
        RegionDay day,
        IReadOnlyList<ArmPlan> plans,
        NeededDay? needed,
        DayOutcome outcome,
        RunProgress progress,
        CancellationToken cancellation
    )
    {
        var today = SlotCalendars.OfToday(day);
        ArmPolicy[] arms = [.. plans.Zip(day.Arms, (plan, arm) => new ArmPolicy(plan.Policy, plan.Day, arm.Share))];
        var chooser = new Chooser(arms, today.Real, day.Region.DailyLimit, (ulong)options.Seed, day.Date.DayNumber);
        using var waiting = chooser.HasCaps ? new WaitingDonors(day, chooser, today, outcome) : null;

        // Scoring the donors is about half of a day under caps.
        var expected = (needed?.Summary.Asked ?? (day.DonorCount / (double)day.Region.K)) + 1;
        await new BlockMatcher(day, plans, chooser, waiting, outcome).MatchAsync(
            needed?.Donors.TodayAsync(cancellation) ?? DonorReader.DueAsync(db, day.Region, day.Date, cancellation),
            seen => progress.Within(Math.Min(1, seen / expected) / (chooser.HasCaps ? 2 : 1)),
            cancellation
        );
        needed?.Settle(outcome);
        if (outcome.Unscored.NothingWasScored)
        {
            throw new BadInputException($"No edge could be scored. {outcome.Unscored.Warning}");
        }

        var notRead = day.Region.Timing == Timing.Fixed ? SkipReason.NotDue : SkipReason.NotifiedRecently;
        outcome.Skipped[(int)notRead] += Math.Max(0, day.DonorCount - outcome.DonorsSeen);
    }
}
