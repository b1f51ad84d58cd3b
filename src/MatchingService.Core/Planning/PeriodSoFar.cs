using MatchingService.Core.Fairness;
using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Planning;

/// <summary>What each recipient has got, and has been owed, on the period's earlier days.</summary>
/// <param name="RegionWeight">Of all the region's notifications, those for retired recipients included.</param>
internal sealed record PeriodSoFar(double[] Weights, double[] Owed, double RegionWeight, long RegionNotifications)
{
    // What is still to come may turn out this much greater than it is estimated. A recipient that near the threshold
    // is planned as assessed, since the report may yet judge it.
    private const double Doubt = 1.25;

    /// <summary>
    /// The problem that makes up for these days, and knows whom the fairness report will call small at the period's end.
    /// </summary>
    /// <param name="ahead">The days ahead alone.</param>
    public MatchingProblem FollowedBy(MatchingProblem ahead)
    {
        var randAverage = ExpectedWeights.OfOneRandNotification(ahead);
        var weightAhead = ahead.Normalization.Sum();
        var notificationsAhead = randAverage > 0 ? weightAhead / randAverage : 0;

        // Prices raise the average weight above rand's, so this threshold errs low too.
        var small = SmallRecipients.Given(RegionWeight + weightAhead, RegionNotifications + notificationsAhead);
        return ahead with
        {
            HeadStart = Weights,
            Normalization = [.. ahead.Normalization.Zip(Owed, (toCome, owed) => toCome + owed)],
            IsSmall = [.. ahead.Normalization.Zip(Owed, (toCome, owed) => small.Includes(owed + (Doubt * toCome)))],
        };
    }
}
