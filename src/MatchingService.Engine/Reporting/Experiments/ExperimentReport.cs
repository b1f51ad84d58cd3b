using MatchingService.Core.Statistics;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting.Experiments;

/// <summary>What an experiment has shown so far.</summary>
/// <param name="Days">The days that have run with it.</param>
/// <param name="ImmatureDays">
/// Those of them still inside the attribution window. They may yet gain actions, so they are pending, and no comparison
/// uses them.
/// </param>
/// <param name="SampleRatioP">
/// The chance of the arms' <c>donors</c> lying this far from the shares. Below 0.001 no verdict is given.
/// </param>
/// <param name="ModelIds">The models that have scored any arm, in order of first use.</param>
/// <param name="Warnings">What limits the reading of the figures.</param>
/// <param name="Arms">Control first.</param>
/// <param name="Comparisons">Each other arm against the control, on the mature days.</param>
internal sealed record ExperimentReport(
    string Id,
    string Region,
    DateOnly From,
    DateOnly To,
    ExperimentStatus Status,
    int Days,
    int ImmatureDays,
    double? SampleRatioP,
    IReadOnlyList<string> ModelIds,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<ArmReport> Arms,
    IReadOnlyList<ArmComparison> Comparisons
);

/// <summary>One arm's results. Failed and cancelled notifications are left out of the rates.</summary>
/// <param name="ModelIds">The models that have scored the arm, in order of first use.</param>
/// <param name="Donors">
/// Those who came due with a recipient open in the first K days, each once, whether or not the policy notified them.
/// </param>
/// <param name="OneRecipient">The paper's 1R: notifications of donors with one open recipient.</param>
/// <param name="ManyRecipients">
/// The paper's +2R: notifications of donors with a choice, mature or pending.
/// </param>
/// <param name="Mature">
/// The +2R notifications that are past the attribution window. The comparisons rest on these.
/// </param>
/// <param name="Pending">The other +2R notifications, with their actions so far.</param>
/// <param name="Fairness">
/// Among the arm's own notifications, against what <c>rand</c> would have done with its donors. Its weights
/// are what the arm's own model expects, so they cannot compare one model with another.
/// </param>
internal sealed record ArmReport(
    string Name,
    double Share,
    PolicyChoice Policy,
    IReadOnlyList<string> ModelIds,
    long Donors,
    ActionRate OneRecipient,
    ActionRate ManyRecipients,
    ActionRate Mature,
    ActionRate Pending,
    IReadOnlyList<ArmDay> Daily,
    FairnessReport Fairness
)
{
    /// <summary>
    /// All that the arm's donors gave over the experiment's visit dates, credited or not, for each of them who was not held
    /// out. Null before the first run, and where the log of donations has a gap.
    /// </summary>
    public double? DonationsPerDonor { get; init; }
}

/// <summary>An arm's notifications of one day, whenever their actions arrived.</summary>
/// <param name="Pending">Whether the day is still inside the attribution window.</param>
/// <param name="Cumulative">The +2R notifications from the first day up to this one.</param>
internal sealed record ArmDay(
    DateOnly Date,
    bool Pending,
    ActionRate OneRecipient,
    ActionRate ManyRecipients,
    ActionRate Cumulative
);

/// <summary>
/// An arm against the control, on mature +2R notifications. A figure is null until there is data for it.
/// </summary>
/// <param name="Verdict">The outcome in plain words, with what qualifies it.</param>
/// <param name="Lift">The arm's action rate over the control's, less 1: 0.05 is 5% more.</param>
/// <param name="Low">
/// The lower end of the lift's interval. The intervals of all arms on all days hold together with 95% confidence.
/// </param>
/// <param name="High">The upper end; null also while the control has no action.</param>
/// <param name="TotalLift">
/// The lift in all actions, 1R too, for an equal share of donors. Unlike <c>lift</c>, it falls when a policy holds
/// donors back.
/// </param>
/// <param name="ChiSquare">Pearson's statistic, uncorrected.</param>
/// <param name="ChiSquareP">Two-sided.</param>
/// <param name="OneSidedP">Small where the arm's rate is above the control's.</param>
/// <param name="WilcoxonP">The two-sided signed-rank test of the daily rates, paired by day.</param>
/// <param name="Daily">One item for each mature day.</param>
internal sealed record ArmComparison(
    string Arm,
    ComparisonOutcome Outcome,
    string Verdict,
    double? Lift,
    double? Low,
    double? High,
    double? TotalLift,
    double? ChiSquare,
    double? ChiSquareP,
    double? OneSidedP,
    double? WilcoxonP,
    IReadOnlyList<LiftDay> Daily
)
{
    /// <summary>
    /// The arm's <c>donationsPerDonor</c> less the control's, adjusted for earlier donations. Its interval holds for one
    /// look, planned in advance. Null with no verdict.
    /// </summary>
    public Interval? ExtraDonationsPerDonor { get; init; }

    /// <summary>What that interval shows, or why there is none. Null before the first run.</summary>
    public string? DonationsVerdict { get; init; }
}

/// <summary>The lift and its interval, from the first day up to this one.</summary>
internal sealed record LiftDay(DateOnly Date, double? Lift, double? Low, double? High);

/// <summary>
/// Where the lift's interval lies: above 0, below it or around it. <c>invalid</c> means that the sample-ratio check
/// failed.
/// </summary>
internal enum ComparisonOutcome
{
    Undecided,
    Better,
    Worse,
    Invalid,
}
