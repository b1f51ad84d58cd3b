using MatchingService.Engine.Snapshot;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Planning;

/// <summary>Whether recipients are still as open as a stored plan took them to be.</summary>
internal static class AssumedAvailability
{
    // Estimates move a little with each day of history, and that is no reason to solve again.
    private const double MostDrift = 0.2;

    /// <summary>
    /// Each recipient's chance of being a candidate from today on, at [day × recipients + recipient].
    /// </summary>
    public static double[] Of(RegionDay day, int days) => SlotCalendars.Of(day, days).Real.CandidateChances();

    /// <param name="plan">A plan that covers today, made for the same recipients.</param>
    public static bool StillHolds(StoredPlan plan, RegionDay day)
    {
        if (plan.Availability is not { } all)
        {
            return true;
        }

        var recipients = day.Recipients.Length;
        var assumed = all[((day.Date.DayNumber - plan.Summary.From.DayNumber) * recipients)..];
        var known = Of(day, assumed.Length / recipients);
        return Enumerable
            .Range(0, assumed.Length)
            .All(at => at < recipients ? AllowedFor(assumed[at], known[at]) : IsNear(assumed[at], known[at]));
    }

    // A plan allows for both outcomes of an uncertain day. Only one that it ruled out overturns it.
    private static bool AllowedFor(double assumed, double outcome) => Math.Abs(assumed - outcome) < 1;

    // A day that was ruled out has no pre-matches, however slight its chance is now.
    private static bool IsNear(double assumed, double forecast) =>
        assumed == 0 ? forecast == 0 : Math.Abs(assumed - forecast) <= MostDrift;
}
