using MatchingService.Core.Impact;
using MatchingService.Engine.Reporting.Impact;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Experiments;

/// <summary>Adds to an experiment's report what each arm's donors gave, whether or not a message is credited with it.</summary>
internal static class ArmDonations
{
    /// <param name="runs">The experiment's, in order.</param>
    public static async Task<ExperimentReport> AddAsync(
        ExperimentReport report,
        Region region,
        List<Run> runs,
        TrialReader reader,
        CancellationToken cancellation
    )
    {
        if (runs.Count == 0)
        {
            return report;
        }

        var lastVisit = region.DateAt(runs.Max(run => run.VisitsEndAt).AddSeconds(-1));
        var isOver = report.Status is ExperimentStatus.Finished or ExperimentStatus.Stopped;
        var end = isOver && lastVisit >= runs[0].Date ? lastVisit : DateOnly.MaxValue;
        var data = await reader.ReadAsync(region, report.Id, new(runs[0].Date, runs[0].Date, end), cancellation);
        var heldOut = Holdout.GroupsIn(runs.Min(run => run.HoldoutShare));
        var sides = report
            .Arms.Select(
                (_, arm) =>
                    new Side(data.Counts.Days.Where(count => count.Arm == arm && count.Group >= heldOut), data.Days)
            )
            .ToList();

        ArmComparison Compare(ArmComparison comparison, Side side)
        {
            var effect = data.Fault ?? side.Against(sides[0], "the control's donors", report.Comparisons.Count);
            return comparison with
            {
                ExtraDonationsPerDonor = effect.Extra?.Times(1.0 / Math.Max(1, side.Donors)),
                DonationsVerdict = effect.Extra switch
                {
                    null => effect.WhyNone,
                    { Low: > 0 } => "Its donors gave more than the control's.",
                    { High: < 0 } => "Its donors gave less than the control's.",
                    _ => "No clear difference in donations.",
                },
            };
        }

        return report with
        {
            Arms =
            [
                .. report.Arms.Zip(sides, (arm, side) =>
                    arm with
                    {
                        DonationsPerDonor =
                            side.Donors > 0 && data.Fault is null ? (double)side.Donations / side.Donors : null,
                    }
                ),
            ],
            Comparisons = [.. report.Comparisons.Zip(sides.Skip(1), Compare)],
        };
    }
}
