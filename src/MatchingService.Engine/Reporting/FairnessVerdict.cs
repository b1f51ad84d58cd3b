using MatchingService.Storage.Records;

namespace MatchingService.Engine.Reporting;

/// <summary>
/// How some days' assessed fairness stands against the target that held on them. <c>pending</c> is under it with days
/// to come, and <c>near</c> ended within 0.02 of it. Under <c>mixed</c>, policies with different aims were played.
/// </summary>
internal enum FairnessVerdict
{
    Met,
    Pending,
    Near,
    Missed,
    None,
    Mixed,
}

internal static class FairnessVerdicts
{
    // One notification moves a small recipient's share by about this much, so a plan lands on either side of its γ.
    private const int NearHundredths = 2;

    /// <summary>It goes by two decimals, so that it never contradicts the figure as that is shown.</summary>
    /// <returns>Null while no recipient is assessed.</returns>
    public static FairnessVerdict? Of(
        AssessedFairness assessed,
        IReadOnlyCollection<PolicyChoice> played,
        bool hasEnded
    )
    {
        static double Hundredths(double value) => Math.Round(100 * value, MidpointRounding.AwayFromZero);
        var target = FairnessTarget.Of(played);
        if ((target.Floor is null ? assessed.Proportionality : assessed.Floor) is not { } value)
        {
            return null;
        }

        if ((target.Proportionality ?? target.Floor) is not { } gamma)
        {
            return played.Count > 1 ? FairnessVerdict.Mixed : FairnessVerdict.None;
        }

        return (Hundredths(gamma) - Hundredths(value)) switch
        {
            <= 0 => FairnessVerdict.Met,
            _ when !hasEnded => FairnessVerdict.Pending,
            <= NearHundredths => FairnessVerdict.Near,
            _ => FairnessVerdict.Missed,
        };
    }
}
