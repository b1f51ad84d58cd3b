using MatchingService.Core.Statistics;
using MatchingService.Engine.Reporting.Impact;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Experiments;

/// <summary>
/// The actions come from runs and aggregates alone, so they cost the same for any number of donors and outlive their erasure.
/// </summary>
internal static class ExperimentQuery
{
    /// <param name="matureBy">See <see cref="EngineOptions.MatureBy"/>.</param>
    public static async Task<ExperimentReport> ReadAsync(
        MatchingDb db,
        TrialReader donations,
        Experiment experiment,
        Region region,
        DateOnly today,
        DateTimeOffset matureBy,
        CancellationToken cancellation
    )
    {
        var runs = await db
            .Runs.AsNoTracking()
            .Where(run => run.RegionId == region.Id && run.ExperimentId == experiment.Id)
            .OrderBy(run => run.Date)
            .ToListAsync(cancellation);
        var counts = await db.TalliesOf(region.Id, experiment.From, experiment.To)
            .Where(entry => entry.Run.ExperimentId == experiment.Id)
            .GroupBy(
                entry => new
                {
                    entry.Run.Date,
                    entry.Row.Arm,
                    entry.Row.ManyRecipients,
                    entry.Row.DonorGroup,
                },
                entry => entry.Row
            )
            .Select(rows => new GroupCount(
                rows.Key.Date,
                rows.Key.Arm,
                rows.Key.ManyRecipients,
                rows.Key.DonorGroup,
                new Proportion(rows.Sum(row => (long)row.MeaningfulActions), rows.Sum(row => (long)row.Notifications))
            ))
            .ToListAsync(cancellation);
        var mature = runs.TakeWhile(run => run.VisitsEndAt <= matureBy).ToList();
        var results = experiment
            .Arms.Select(
                (arm, index) =>
                    new ArmResults(arm, runs.Select(run => run.Date), mature.Count, counts)
                    {
                        Models =
                        [
                            .. runs.Select(run => new DatedModel(run.Date, (run.Arms[index].ModelId ?? run.ModelId)!)),
                        ],
                        Reach =
                            mature.Sum(run => (double)run.Arms[index].Notified)
                            / mature.Sum(run => (double)run.Arms[index].Due),
                    }
            )
            .ToList();

        var donors = experiment
            .Arms.Select((_, index) => FirstCycle(runs).Sum(run => (long)run.Arms[index].Due))
            .ToList();
        var arms = new List<ArmReport>();
        foreach (var (arm, donorCount) in results.Zip(donors))
        {
            var fairness = await FairnessQuery.ReadAsync(
                db,
                region,
                new Period(experiment.From, experiment.To),
                new ArmKey(experiment.Id, arm.Arm.Name),
                today,
                cancellation
            );
            arms.Add(arm.ToReport(donorCount, fairness));
        }

        var status = experiment.StatusOn(today);
        var sampleRatioP = ChiSquare.GoodnessOfFit(donors, [.. experiment.Arms.Select(arm => arm.Share)]);
        var immatureDays = runs.Count - mature.Count;
        var comparer = new ControlComparer(
            results[0],
            results.Count - 1,
            sampleRatioP,
            immatureDays,
            status is ExperimentStatus.Finished or ExperimentStatus.Stopped
        );
        var report = new ExperimentReport(
            experiment.Id,
            region.Id,
            experiment.From,
            experiment.To,
            status,
            runs.Count,
            immatureDays,
            sampleRatioP,
            [.. results.SelectMany(arm => arm.Models).OrderBy(day => day.Date).Select(day => day.ModelId).Distinct()],
            [.. Warnings(results)],
            arms,
            [.. results.Skip(1).Select(comparer.Compare)]
        );
        return await ArmDonations.AddAsync(report, region, runs, donations, cancellation);
    }

    private static IEnumerable<string> Warnings(List<ArmResults> arms)
    {
        foreach (var arm in arms)
        {
            if (arm.FirstChange is { } change)
            {
                yield return $"The model of '{arm.Arm.Name}' changed to '{change.ModelId}' on {change.Date:O}, "
                    + "so its figures mix the days before and after.";
            }
        }

        if (arms.Exists(arm => !arm.Models.SequenceEqual(arms[0].Models)))
        {
            yield return "The arms have different models. The comparisons count real actions. "
                + "The weights under fairness are each model's own predictions, so do not compare them between arms.";
        }
    }

    // In these K days no donor is due twice, and no policy has yet changed who is due. Later, an arm that wins more
    // donations has fewer donors due.
    private static IEnumerable<Run> FirstCycle(List<Run> runs) =>
        runs.Find(run => run.Arms.Any(arm => arm.Due > 0)) is { } first
            ? runs.TakeWhile(run => run.Date < first.Date.AddDays(Math.Min(first.K, run.K)))
            : [];
}
