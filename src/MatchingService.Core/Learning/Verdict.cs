using System.Globalization;
using static System.FormattableString;

namespace MatchingService.Core.Learning;

/// <summary>Whether the active model should give way to another, and why or why not.</summary>
internal sealed record Verdict(bool Changes, string Reason)
{
    private const double SwitchErrors = 1.96;

    // A new model is looked at every day for weeks, and each look is another chance of a false alarm.
    private const double RollbackErrors = 3;

    /// <param name="loss">The new model as the challenger, and the active one as the incumbent.</param>
    public static Verdict OnSwitch(PairedLoss loss)
    {
        var wins = loss.Gain > SwitchErrors * loss.StandardError;
        var figures = Figures(loss, "the active model's", SwitchErrors, "95%");
        return Unfit(loss) ?? new(wins, $"The new model is {(wins ? "" : "not ")}clearly better. {figures}");
    }

    /// <param name="loss">The active model as the challenger, and the one before it as the incumbent.</param>
    public static Verdict OnRollback(PairedLoss loss)
    {
        var loses = loss.Gain < -RollbackErrors * loss.StandardError;
        var figures = Figures(loss, "that one's", RollbackErrors, "99.7%");
        var finding = $"The model is {(loses ? "" : "not ")}clearly worse than the one before it.";
        return Unfit(loss) ?? new(loses, $"{finding} {figures}");
    }

    private static Verdict? Unfit(PairedLoss loss)
    {
        if (!loss.HasEnoughRows)
        {
            return new(
                false,
                Invariant($"Too little to judge by: {loss.Rows:N0} mature notifications that neither model has seen, ")
                    + Invariant(
                        $"with {loss.Actions:N0} actions. It takes {PairedLoss.FewestOfEachOutcome} of each outcome."
                    )
            );
        }

        return loss.LacksActions
            ? new(
                false,
                Invariant($"Feedback may be missing: {loss.Actions:N0} actions came where both models expected ")
                    + Invariant($"{loss.LeastExpected:N0} or more.")
            )
            : null;
    }

    private static string Figures(PairedLoss loss, string other, double errors, string level)
    {
        const string Signed = "+0.00000;-0.00000";
        var margin = errors * loss.StandardError;
        string Text(double difference) => difference.ToString(Signed, CultureInfo.InvariantCulture);

        return $"Its log loss less {other} is {Text(-loss.Gain)} "
            + $"({level} interval {Text(-loss.Gain - margin)} to {Text(-loss.Gain + margin)}), "
            + Invariant($"on {loss.Rows:N0} mature notifications with {loss.Actions:N0} actions.");
    }
}
