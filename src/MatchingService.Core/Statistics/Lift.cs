using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace MatchingService.Core.Statistics;

/// <summary>
/// The treatment's rate over the control's, less 1, with a confidence sequence: an interval that holds at all looks
/// together.
/// </summary>
/// <param name="Estimate">Null where the control has no successes.</param>
/// <param name="High">Null where the data set no upper limit.</param>
internal sealed record Lift(double? Estimate, double Low, double? High)
{
    // The spread of log rate ratios under the mixture's prior. It sets the power alone, and must not be chosen after
    // seeing data.
    private const double PriorSpread = 0.25;

    private const double WidestLogOdds = 30;

    /// <summary>
    /// A success belongs to the treatment with odds of the rate ratio times the ratio of the trials. The likelihood of
    /// the observed split under a beta mixture, over its likelihood under the true odds, is a martingale. By Ville's
    /// inequality, the chance that it ever reaches 1/α is at most α. The interval holds the odds for which it has not.
    /// Counts are first divided by the greater dispersion, so the guarantee is a large-sample one.
    /// </summary>
    /// <returns>Null where an arm has no trials, or neither has a success.</returns>
    public static Lift? Of(GroupedRate treatment, GroupedRate control, double alpha)
    {
        var treated = treatment.Total;
        var untreated = control.Total;
        if (treated.Trials == 0 || untreated.Trials == 0 || treated.Successes + untreated.Successes == 0)
        {
            return null;
        }

        var dispersion = Math.Max(treatment.Dispersion, control.Dispersion);
        var wins = treated.Successes / dispersion;
        var losses = untreated.Successes / dispersion;
        var evenOdds = (double)treated.Trials / untreated.Trials;
        var priorWins = (1 + evenOdds) / (PriorSpread * PriorSpread);
        var priorLosses = (1 + (1 / evenOdds)) / (PriorSpread * PriorSpread);
        var mixture =
            SpecialFunctions.BetaLn(priorWins + wins, priorLosses + losses)
            - SpecialFunctions.BetaLn(priorWins, priorLosses);

        // Above 0 for the log odds that the data rule out. It is convex, and least at the observed ones.
        double Evidence(double logOdds) =>
            mixture
            + Math.Log(alpha)
            + (wins * Math.Log(1 + Math.Exp(-logOdds)))
            + (losses * Math.Log(1 + Math.Exp(logOdds)));
        var observed = Math.Clamp(Math.Log(wins / losses), -WidestLogOdds, WidestLogOdds);
        double? End(double limit) =>
            Evidence(limit) > 0
                ? (
                    Math.Exp(Bisection.FindRoot(Evidence, Math.Min(observed, limit), Math.Max(observed, limit), 1e-5))
                    / evenOdds
                ) - 1
                : null;

        return new Lift(
            untreated.Successes > 0 ? (treated.Rate / untreated.Rate) - 1 : null,
            End(-WidestLogOdds) ?? -1,
            End(WidestLogOdds)
        );
    }
}
