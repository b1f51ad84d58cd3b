using MatchingService.Core.Fairness;
using MatchingService.Core.Planning.Problem;
using MatchingService.Storage.Queries;

namespace MatchingService.Engine.Planning;

/// <summary>Which recipients the fairness report will call small at the period's end.</summary>
internal static class ExpectedSmall
{
    // What is still to come may turn out this much greater than it is estimated. A recipient that near the threshold
    // is planned as assessed, since the report may yet judge it.
    private const double Doubt = 1.25;

    /// <param name="ahead">The days ahead alone.</param>
    /// <param name="behind">Each recipient's balance over the days behind.</param>
    /// <param name="region">The sum of all balances, those of retired recipients included.</param>
    public static bool[] WhoIsSmall(MatchingProblem ahead, Balance[] behind, Balance region)
    {
        var randAverage = AverageWeightOfRand(ahead);
        var weightAhead = ahead.Normalization.Sum();
        var notificationsAhead = randAverage > 0 ? weightAhead / randAverage : 0;

        // Prices raise the average weight above rand's, so this threshold errs low too.
        var small = SmallRecipients.Given(region.Weight + weightAhead, region.Notifications + notificationsAhead);
        return [.. behind.Zip(ahead.Normalization, (past, toCome) => small.Includes(past.Owed + (Doubt * toCome)))];
    }

    /// <summary>The mean weight of <c>rand</c>'s notifications, with every recipient taken as open.</summary>
    public static double AverageWeightOfRand(MatchingProblem problem)
    {
        var weight = 0.0;
        var donors = 0.0;
        for (var donor = 0; donor < problem.Graph.DonorCount; donor++)
        {
            var multiplicity = problem.Multiplicity?[donor] ?? 1;
            foreach (var edge in problem.Graph.Weights(donor, 0))
            {
                weight += multiplicity * edge / problem.Graph.Degree(donor);
            }

            donors += multiplicity;
        }

        return donors > 0 ? weight / donors : 0;
    }
}
