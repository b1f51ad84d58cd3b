using MatchingService.Core.Fairness;
using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Planning;

/// <summary>
/// The margins of a plan that holds all of today's donors. It may divide a donor between recipients, which the day
/// cannot, so each recipient ends up to one notification from where it was planned.
/// </summary>
internal static class RoundingMargin
{
    private const double Messages = 3;

    /// <summary>The widest margin, as a share of what a recipient gets.</summary>
    private const double Widest = 0.04;

    /// <summary>δ_v: the heaviest notification that a judged recipient could gain or lose by rounding, over m_v.</summary>
    public static double[] Of(MatchingProblem problem)
    {
        var graph = problem.Graph;
        var heaviest = new double[graph.RecipientCount];
        var mayGetNone = problem.Timing == Timing.Flexible || problem.HasCaps;
        for (var donor = 0; donor < graph.DonorCount; donor++)
        {
            if (problem.FirstDay[donor] < problem.Days && (mayGetNone || graph.Degree(donor) > 1))
            {
                var recipients = graph.Recipients(donor);
                var weights = graph.Weights(donor, problem.FirstDay[donor]);
                for (var edge = 0; edge < recipients.Length; edge++)
                {
                    heaviest[recipients[edge]] = Math.Max(heaviest[recipients[edge]], weights[edge]);
                }
            }
        }

        return
        [
            .. problem.Normalization.Select(
                (owed, recipient) => owed > 0 && problem.IsSmall?[recipient] != true ? heaviest[recipient] / owed : 0
            ),
        ];
    }

    /// <summary>For a plan whose later days have stand-ins for donors. Those days can make up for less.</summary>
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
