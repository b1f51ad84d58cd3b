using MatchingService.Engine.Planning;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Runs;

/// <summary>A day worked out and ready to store, or to show as a preview.</summary>
internal sealed record MatchedDay(RegionDay Day, IReadOnlyList<ArmPlan> Plans, DayOutcome Outcome) : IDisposable
{
    /// <summary>Null where all who were due took part.</summary>
    public NeededDay? Needed { get; init; }

    public void Dispose() => Outcome.Dispose();

    public void Complete(Run run)
    {
        run.Status = JobStatus.Completed;
        run.Stage = RunStage.Done;
        run.Progress = 1;
        run.Error = null;
        run.Policy = Day.Region.Policy;
        run.K = Day.Region.K;
        run.HoldoutShare = Day.Region.HoldoutShare;
        run.ExperimentId = Day.Experiment?.Id;
        run.ModelId = Day.ArmModels.SharedId;
        run.Notified = Outcome.Picks.Count;
        run.VisitsEndAt = Day.Region.EndOf(Outcome.Picks.LastVisitDate);
        run.Skipped = SkipCounts.Of(Outcome.Skipped);
        run.Arms =
        [
            .. Day.Arms.Select(
                (arm, index) =>
                    new RunArm(
                        arm.Name,
                        arm.Policy,
                        Outcome.Due[index],
                        Outcome.Picks.CountIn(index),
                        Plans[index].Summary,
                        Day.ArmModels.IdOf(index)
                    )
            ),
        ];
        run.Need = Needed?.Summary;
        run.Warnings = [.. Warnings()];
    }

    private IEnumerable<string> Warnings()
    {
        if (Day.DonorCount == 0 || Day.Recipients.Length == 0)
        {
            yield return $"The region had no {(Day.DonorCount == 0 ? "donors" : "recipients")}. A day runs once, "
                + "so those added now are matched from tomorrow.";
        }

        if (Day.Region.Volume == Volume.Needed && (Needed is null ? NeededDay.LacksData : Needed.Warning) is { } lack)
        {
            yield return lack;
        }

        foreach (var warning in Day.Warnings.Concat(SendingHours.WarningsOf(Day.Region)))
        {
            yield return warning;
        }

        foreach (var warning in ModelWarnings.Of(Day.ArmModels, Outcome))
        {
            yield return warning;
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
