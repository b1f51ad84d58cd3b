using MatchingService.Engine.Reporting.Overview;

namespace MatchingService.Api.Features.Monitoring;

/// <summary>
/// A gauge with one series for each region. docs/monitoring.md describes each under its Prometheus name.
/// </summary>
/// <param name="Read">Null leaves the region's series out.</param>
internal sealed record RegionGauge(
    string Name,
    string Description,
    Func<RegionFigures, double?> Read,
    string? Unit = null
)
{
    public static IReadOnlyList<RegionGauge> All { get; } =
    [
        new("matching.donors", "Donors stored, whether or not they may be notified.", region => region.Donors),
        new("matching.recipients", "Recipients that are not retired.", region => region.Recipients),
        new("matching.run.failed", "1 if the latest run failed.", region =>
            region.Runs is { } runs ? Convert.ToInt32(runs.Failed) : null
        ),
        new(
            "matching.run.overdue",
            "How long the next run has been due; 0 until runAt.",
            region => region.CanMatch ? region.Runs?.OverdueSeconds : null,
            "s"
        ),
        new("matching.run.age", "Time since the last completed run.", region => region.Runs?.AgeSeconds, "s"),
        new(
            "matching.run.duration",
            "How long the last completed run worked.",
            region => region.Runs?.DurationSeconds,
            "s"
        ),
        new("matching.run.notified", "Notifications that the last completed run made.", region =>
            region.Runs?.LastCompleted?.Notified
        ),
        new("matching.run.not_needed", "Due donors whom the last completed run did not need.", region =>
            region.Runs?.LastCompleted?.Skipped.NotNeeded
        ),
        new("matching.run.fallbacks", "Plans of the last completed run that fell back to randmax.", region =>
            region.Runs?.Fallbacks
        ),
        new("matching.notifications.unsent", "Today's notifications that are neither acked nor cancelled.", region =>
            region.Unsent
        ),
        new("matching.follow_ups.unsent", "Follow-ups that are neither acked nor lapsed.", region =>
            region.FollowUps.Waiting
        ),
        new(
            "matching.follow_ups.age",
            "How long the oldest of them has been ready to send; 0 for none.",
            region => region.FollowUps.OldestSeconds,
            "s"
        ),
        new("matching.fairness.proportionality", "Gamma in the current period.", region =>
            region.Fairness?.Score.Proportionality
        ),
        new("matching.fairness.floor", "The least normalized weight in the current period.", region =>
            region.Fairness?.Score.Floor
        ),
        new("matching.fairness.assessed.proportionality", "Gamma over the assessed recipients.", region =>
            region.Fairness?.Assessed.Proportionality
        ),
        new("matching.fairness.assessed.floor", "The least normalized weight of an assessed recipient.", region =>
            region.Fairness?.Assessed.Floor
        ),
        new("matching.fairness.assessed.recipients", "How many recipients are assessed.", region =>
            region.Fairness?.Assessed.Recipients
        ),
        new("matching.fairness.proportionality.target", "The Gamma that the period aims for.", region =>
            region.Fairness?.Target.Proportionality
        ),
        new("matching.fairness.floor.target", "The floor that the period aims for.", region =>
            region.Fairness?.Target.Floor
        ),
        new(
            "matching.fairness.shortfall",
            "How far assessed fairness is under its target, beyond what chance explains.",
            region => region.Fairness?.Shortfall
        ),
        new("matching.period.progress", "The share of the current period that has been played.", region =>
            region.Fairness?.Progress
        ),
        new("matching.need.slots", "Slots on the dates from today on that runs have begun to fill.", region =>
            region.Need.Slots
        ),
        new("matching.need.filled", "How many of them are filled.", region => region.Need.Filled),
        new("matching.need.short.dates", "Those dates that are projected to end under 90% full.", region =>
            region.Need.ShortDates
        ),
        new("matching.need.short.drives", "The part of those that are an event's.", region => region.Need.ShortDrives),
        new("matching.stock.stale.groups", "Blood groups whose stock is too old to count.", region =>
            region.Need.StaleGroups
        ),
        new("matching.stock.lowest.days", "The fewest days of stock of any group that is not stale.", region =>
            region.Need.LowestStockDays
        ),
        new("matching.appeals.open", "Appeals that are neither closed nor past their visit date.", region =>
            region.Appeals.Open
        ),
        new("matching.appeals.short", "Open appeals that expect under 90% of their actions.", region =>
            region.Appeals.Short
        ),
        new("matching.appeals.unsent", "The part of today's unsent notifications that is of appeals.", region =>
            region.UnsentOfAppeals
        ),
        new("matching.action.rate", "The MA rate of the latest days past the attribution window.", region =>
            region.Actions.Rate
        ),
        new("matching.calibration.notifications", "Those days' notifications that the active model scored.", region =>
            region.ActiveModel.Notifications
        ),
        new("matching.calibration.predicted", "The MA rate that the active model predicted for them.", region =>
            region.ActiveModel.Predicted
        ),
        new("matching.calibration.observed", "Their observed MA rate.", region => region.ActiveModel.Rate),
        new("matching.calibration.observed.low", "The lower end of its 95% Wilson interval.", region =>
            region.ActiveModel.Low
        ),
        new("matching.calibration.observed.high", "The upper end of its 95% Wilson interval.", region =>
            region.ActiveModel.High
        ),
    ];
}
