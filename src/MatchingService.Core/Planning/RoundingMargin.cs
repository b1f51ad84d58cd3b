using MatchingService.Core.Fairness;
using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Planning;

/// <summary>
/// The margins of a plan that holds all of today's donors, but few. It may divide a donor between recipients, which the
/// day cannot, so each recipient ends a message or two from where it was planned.
/// </summary>
internal static class RoundingMargin
{
    private const double Messages = 3;

    /// <summary>The widest margin, as a share of what a recipient gets.</summary>
    private const double Widest = 0.04;

    public static MatchingProblem WithRoundingMargins(this MatchingProblem problem)
    {
        var message = Enumerable
            .Range(0, problem.Graph.DonorCount)
            .Where(donor => problem.FirstDay[donor] == 0)
            .Average(donor => (double?)problem.Graph.Weights(donor, 0).ToArray().Max());
        var ofRand = ExpectedWeights.OfOneRandNotification(problem);
        return message is { } weight && ofRand > 0
            ? problem with
            {
                Margin = Array.ConvertAll(problem.Normalization, owed =>
                    weight * Math.Min(Messages / owed, Widest / ofRand)
                ),
            }
            : problem;
    }
}
