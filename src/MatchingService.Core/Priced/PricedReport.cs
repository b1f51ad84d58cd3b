using MatchingService.Core.Planning;

namespace MatchingService.Core.Priced;

/// <summary>Judges a solution by the weights that it gives, whatever the search believed.</summary>
internal static class PricedReport
{
    public static PlanReport Of(FairnessGoal goal, Solution solution)
    {
        var (objective, violation) = (solution.Objective, goal.Violation(solution.Weights));
        var (bound, met) = (Math.Max(objective, solution.Bound), goal.IsMetBy(solution.Weights));
        var status =
            met && solution.IsWithin(PricedPlanner.OptimalGap) ? PlanStatus.Optimal
            : !met && solution.OutOfReach ? PlanStatus.Unreachable
            : PlanStatus.Stopped;
        var expected = $"{(goal.HasCeiling ? "proportionality" : "a floor")} of {goal.Gamma - violation:0.###}";
        return new PlanReport(status, objective, bound, Seconds: 0)
        {
            WorstViolation = met ? 0 : violation,
            Binding = met ? Priced(goal, solution.Tariff.Prices) : Outliers(goal, solution),
            Prices = solution.Tariff.Prices,
            ExpectedWeights = goal.WithHeadStart(solution.Weights),
            Warnings = status switch
            {
                PlanStatus.Optimal => [],
                PlanStatus.Unreachable =>
                [
                    $"Gamma {goal.Gamma} is out of reach in this period: the plan expects {expected}. Its binding list names the recipients concerned.",
                ],
                _ when met =>
                [
                    $"The search for prices stopped at its limit. Gamma is met, and the weight is within {1 - (objective / bound):0.##%} of the best.",
                ],
                _ =>
                [
                    $"The search for prices stopped at its limit, short of gamma {goal.Gamma}: the plan expects {expected}.",
                ],
            },
        };
    }

    /// <summary>Those whose price is not neutral, the furthest first.</summary>
    private static int[] Priced(FairnessGoal goal, double[] prices) =>
        [
            .. goal
                .Members.Where(recipient => Math.Abs(prices[recipient] - 1) > 1e-3)
                .OrderByDescending(recipient => Math.Abs(prices[recipient] - 1)),
        ];

    /// <summary>Those outside the band, the furthest first. There is always one.</summary>
    private static int[] Outliers(FairnessGoal goal, Solution solution)
    {
        var ranked = goal.Members.OrderByDescending(Outside).ToArray();
        return [ranked[0], .. ranked.Skip(1).TakeWhile(recipient => Outside(recipient) > 2 * PriceSearch.NearMiss)];

        double Outside(int recipient)
        {
            var normalized = goal.Normalized(recipient, solution.Weights);
            return Math.Max(
                (goal.Gamma * solution.Level) - normalized,
                goal.HasCeiling ? normalized - solution.Level : double.NegativeInfinity
            );
        }
    }
}
