using MatchingService.Api.Hosting;
using MatchingService.Api.Jobs;
using MatchingService.Api.Models;
using MatchingService.Api.Planning;
using MatchingService.Core;

namespace MatchingService.Api.Matching;

/// <summary>Works out a day and stores nothing: due donors → nearby compatible recipients → weights → plan → one choice a donor.</summary>
internal sealed class DayMatcher(MatchingDb db, ModelRegistry models, DayPlanner planner, MatchingOptions options)
{
    public async Task<MatchedDay> MatchAsync(
        string regionId,
        DateOnly date,
        RunProgress progress,
        CancellationToken cancellation
    )
    {
        progress.Enter(RunStage.Load);
        var region = await db.Regions.AsNoTracking().SingleAsync(region => region.Id == regionId, cancellation);
        var day = await RegionDay.LoadAsync(db, models, region, date, cancellation);
        var fastPathWarning = day.Model.Model.FastPathWarning;

        progress.Enter(RunStage.Plan);
        var plans = await planner.PlanAsync(day, cancellation);

        progress.Enter(RunStage.Match);
        var outcome = await ChooseAsync(day, new BlockMatcher(day, plans, options.Seed), progress, cancellation);

        // Blocks scored before the fast path was found wrong cannot be trusted. The model has turned it off by now.
        return day.Model.Model.FastPathWarning == fastPathWarning
            ? new MatchedDay(day, plans, outcome)
            : await MatchAsync(regionId, date, progress, cancellation);
    }

    private async Task<DayOutcome> ChooseAsync(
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

        var notRead = day.Region.Timing == Timing.Fixed ? SkipReason.NotDue : SkipReason.NotifiedRecently;
        outcome.Skipped[(int)notRead] += Math.Max(0, day.DonorCount - outcome.DonorsSeen);
        outcome.Picks.Sort((left, right) => string.CompareOrdinal(left.DonorId, right.DonorId));
        return outcome;
    }
}

/// <summary>A day worked out and ready to store, or to show as a preview.</summary>
internal sealed record MatchedDay(RegionDay Day, IReadOnlyList<ArmPlan> Plans, DayOutcome Outcome)
{
    public void Complete(Run run)
    {
        (run.Status, run.Stage, run.Progress, run.Error) = (JobStatus.Completed, RunStage.Done, 1, null);
        (run.Policy, run.K, run.ExperimentId, run.ModelId) = (
            Day.Region.Policy,
            Day.Region.K,
            Day.Experiment?.Id,
            Day.Model.Id
        );
        (run.Notified, run.Skipped) = (Outcome.Picks.Count, SkipCounts.Of(Outcome.Skipped));
        run.Arms =
        [
            .. Day.Arms.Select(
                (arm, index) =>
                    new RunArm(
                        arm.Name,
                        arm.Policy,
                        Outcome.Due[index],
                        Outcome.Picks.Count(pick => pick.Arm == index),
                        Plans[index].Summary
                    )
            ),
        ];
        run.Warnings = [.. Warnings()];
    }

    private IEnumerable<string> Warnings()
    {
        if (Day.DonorCount == 0 || Day.Recipients.Length == 0)
        {
            yield return $"The region had no {(Day.DonorCount == 0 ? "donors" : "recipients")}. A day runs once, so those added now are matched from tomorrow.";
        }

        if (Day.Model.Model.FastPathWarning is { } disagreement)
        {
            yield return disagreement;
        }

        foreach (var (arm, plan) in Day.Arms.Zip(Plans))
        {
            foreach (var warning in plan.Summary?.Warnings ?? [])
            {
                yield return arm.Name.Length > 0 ? $"Arm '{arm.Name}': {warning}" : warning;
            }
        }
    }
}
