using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>Consecutive days on which each recipient has one price. A recipient in a period is a cell.</summary>
/// <param name="EndDay">The day after its last.</param>
/// <param name="FirstCell">The cell of recipient 0. The others follow in order.</param>
/// <param name="OpenShare">Each recipient's mean p over its days: exactly 1 for always open, and 0 for never.</param>
internal sealed record PricePeriod(int FirstDay, int EndDay, int FirstCell, double[] OpenShare)
{
    public static PricePeriod Of(MatchingProblem problem, int index, int firstDay, int endDay)
    {
        var openShare = new double[problem.Graph.RecipientCount];
        for (var day = firstDay; day < endDay; day++)
        {
            var probability = problem.ProbabilityOn(day);
            for (var recipient = 0; recipient < openShare.Length; recipient++)
            {
                openShare[recipient] += probability[recipient];
            }
        }

        for (var recipient = 0; recipient < openShare.Length; recipient++)
        {
            openShare[recipient] /= Math.Max(1, endDay - firstDay);
        }

        return new PricePeriod(firstDay, endDay, index * openShare.Length, openShare);
    }
}
