using MatchingService.Core.Planning.Problem;

namespace MatchingService.Simulation.Trials;

/// <summary>
/// The plans behind one policy's figures: one plan, one for each trial, or one for each day of each trial.
/// </summary>
/// <param name="Status">The worst among the plans for the whole period, or Fallback if any plan at all failed.</param>
/// <param name="Objective">
/// The mean over the plans for the whole period, like the bound; null where all of them failed.
/// </param>
/// <param name="Seconds">The mean time that planning took for one period.</param>
/// <param name="Statuses">How many plans ended in each way, the daily ones included.</param>
internal sealed record PlanSummary(
    PlanStatus Status,
    double? Objective,
    double? Bound,
    double Seconds,
    double? Alpha,
    IReadOnlyDictionary<PlanStatus, int> Statuses,
    IReadOnlyList<string> Warnings
)
{
    private const int MaxWarnings = 3;

    /// <summary>How far the objective may be from the best possible, as a share of the bound.</summary>
    public double? Gap => Bound > 0 ? Math.Max(0, (Bound.Value - Objective!.Value) / Bound.Value) : Bound;

    /// <param name="periods">For each period that was planned, its reports in order of day.</param>
    public static PlanSummary? Of(IReadOnlyList<IReadOnlyList<PlanReport>> periods)
    {
        if (periods.Count == 0)
        {
            return null;
        }

        var all = periods.SelectMany(reports => reports).ToList();
        var firstOrFailed = periods
            .Select(reports => reports[0])
            .Concat(all.Where(report => report.Status == PlanStatus.Fallback))
            .ToList();
        var solved = firstOrFailed.FindAll(report => report.Status != PlanStatus.Fallback);
        return new PlanSummary(
            firstOrFailed.Max(report => report.Status),
            solved.Average(report => (double?)report.Objective),
            solved.Average(report => (double?)report.Bound),
            all.Sum(report => report.Seconds) / periods.Count,
            firstOrFailed[0].Alpha,
            new SortedDictionary<PlanStatus, int>(all.CountBy(report => report.Status).ToDictionary()),
            [
                .. firstOrFailed
                    .OrderByDescending(report => report.Status)
                    .SelectMany(report => report.Warnings)
                    .Distinct()
                    .Take(MaxWarnings),
            ]
        );
    }
}
