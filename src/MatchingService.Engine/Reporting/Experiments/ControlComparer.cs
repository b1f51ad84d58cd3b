using System.Globalization;
using MatchingService.Core.Statistics;

namespace MatchingService.Engine.Reporting.Experiments;

/// <summary>Compares arms with the control on the mature days, and says in words what the figures show.</summary>
/// <param name="comparisons">How many arms share the 5% chance of a false alarm.</param>
internal sealed class ControlComparer(
    ArmResults control,
    int comparisons,
    double? sampleRatioP,
    int immatureDays,
    bool isOver
)
{
    private const double FalseAlarmChance = 0.05;

    // Strict, because the check is looked at on each of K days.
    private const double SampleRatioAlarm = 0.001;

    private const double NotableReachGap = 0.02;

    private string Pending =>
        immatureDays == 1
            ? "Actions may still arrive for the last day, so it is pending and left out."
            : $"Actions may still arrive for the last {immatureDays} days, so they are pending and left out.";

    public ArmComparison Compare(ArmResults arm)
    {
        var days = arm.MatureDays.Zip(control.MatureDays).ToList();
        var lifts = days.ConvertAll(day => Lift.Of(day.First.SoFar, day.Second.SoFar, FalseAlarmChance / comparisons));
        var lift = lifts.LastOrDefault();
        var outcome = lift switch
        {
            _ when sampleRatioP < SampleRatioAlarm => ComparisonOutcome.Invalid,
            { Low: > 0 } => ComparisonOutcome.Better,
            { High: < 0 } => ComparisonOutcome.Worse,
            _ => ComparisonOutcome.Undecided,
        };
        double? totalLift =
            control.MatureActionsPerShare > 0 ? (arm.MatureActionsPerShare / control.MatureActionsPerShare) - 1 : null;
        var chiSquare = ChiSquare.Compare(arm.Mature, control.Mature);
        var wilcoxonP = Wilcoxon.SignedRankP(
            days.Where(day => day.First.ManyRecipients.Trials > 0 && day.Second.ManyRecipients.Trials > 0)
                .Select(day => day.First.ManyRecipients.RateAbove(day.Second.ManyRecipients))
        );
        return new ArmComparison(
            arm.Arm.Name,
            outcome,
            string.Join(' ', Verdict(arm, outcome, lift, totalLift)),
            lift?.Estimate,
            lift?.Low,
            lift?.High,
            totalLift,
            chiSquare?.Statistic,
            chiSquare?.TwoSidedP,
            chiSquare?.OneSidedP,
            wilcoxonP,
            [.. days.Zip(lifts, (day, soFar) => new LiftDay(day.First.Date, soFar?.Estimate, soFar?.Low, soFar?.High))]
        );
    }

    private IEnumerable<string> Verdict(ArmResults arm, ComparisonOutcome outcome, Lift? lift, double? totalLift)
    {
        var name = $"'{arm.Arm.Name}'";
        var controlName = $"'{control.Arm.Name}'";
        if (outcome == ComparisonOutcome.Invalid)
        {
            yield return "No verdict: the arms' donors do not match their shares, "
                + "so the arms may differ in more than their policy.";
            yield break;
        }

        if (lift is null && immatureDays > 0)
        {
            yield return $"No verdict yet. {Pending}";
            yield break;
        }

        if (lift is null)
        {
            yield return "Nothing to compare: that takes notifications of donors with two or more open recipients in "
                + "both arms, and an action on one.";
            yield break;
        }

        var range = lift is { Estimate: { } estimate, High: { } high }
            ? $"{Percent(estimate)} (between {Percent(lift.Low)} and {Percent(high)})"
            : $"at least {Percent(lift.Low)}";
        var isFinal = isOver && immatureDays == 0;
        yield return outcome switch
        {
            ComparisonOutcome.Better => $"{name} has a higher action rate than {controlName}: {range}.",
            ComparisonOutcome.Worse => $"{name} has a lower action rate than {controlName}: {range}.",
            _ => $"No clear difference between {name} and {controlName}{(isFinal ? "" : " yet")}: {range}.",
        };

        var reachGap = (arm.Reach / control.Reach) - 1;
        if (Math.Abs(reachGap) >= NotableReachGap && totalLift is { } total)
        {
            yield return $"The policies hold back different donors: "
                + $"for an equal share, {name} has {Percent(reachGap)} notifications and {Percent(total)} actions in "
                + "all.";
        }

        if (HasChangedModel(arm) || HasChangedModel(control))
        {
            yield return "A model changed during these days, so this is an average over both.";
        }

        if (immatureDays > 0)
        {
            yield return Pending;
        }
    }

    private static bool HasChangedModel(ArmResults arm) => arm.FirstChange?.Date <= arm.MatureDays[^1].Date;

    private static string Percent(double change) => change.ToString("+0.0%;-0.0%;0.0%", CultureInfo.InvariantCulture);
}
