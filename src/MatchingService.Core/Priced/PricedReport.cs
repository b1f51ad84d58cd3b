using MatchingService.Core.Planning;

namespace MatchingService.Core.Priced;

/// <summary>Judges a solution by the weights that it gives, whatever the search believed.</summary>
internal static class PricedReport
{
    public static PlanReport Of(FairnessGoal goal, Solution solution)
    {
        var (objective, violation) = (solution.Weights.Sum(), goal.Violation(solution.Weights));
        var (bound, met) = (Math.Max(objective, solution.Bound), violation <= FairnessGoal.Tolerance);
        var status = met && bound <= objective * (1 + PricedPlanner.OptimalGap) + 1e-12 ? PlanStatus.Optimal
            : !met && solution.Verdict == Verdict.OutOfReach ? PlanStatus.Unreachable
            : PlanStatus.Stopped;
        var expected = $"{(goal.HasCeiling ? "proportionality" : "a floor")} of {goal.Gamma - violation:0.###}";
        return new PlanReport(status, objective, bound, Seconds: 0)
        {
            WorstViolation = met ? 0 : violation,
            Binding = met ? Priced(goal, solution.Tariff.Prices) : Outliers(goal, solution.Weights),
            Prices = solution.Tariff.Prices,
            ExpectedWeights = goal.WithHeadStart(solution.Weights),
            Warnings = status switch
            {
                PlanStatus.Optimal => [],
                PlanStatus.Unreachable => [$"Gamma {goal.Gamma} is out of reach in this period: the plan expects {expected}. See the recipients that bind."],
                _ when met => [$"The search for prices stopped at its limit. Gamma is met, and the weight is within {1 - (objective / bound):0.##%} of the best."],
                _ => [$"The search for prices stopped at its limit, short of gamma {goal.Gamma}: the plan expects {expected}."],
            },
        };
    }

    /// <summary>Those whose price is not neutral, the furthest first.</summary>
    private static int[] Priced(FairnessGoal goal, double[] prices) =>
        [.. goal.Members.Where(recipient => Math.Abs(prices[recipient] - 1) > 1e-3).OrderByDescending(recipient => Math.Abs(prices[recipient] - 1))];

    /// <summary>Those outside the band that holds the most of what is owed, the furthest first.</summary>
    private static int[] Outliers(FairnessGoal goal, double[] weights)
    {
        var levels = goal.HasCeiling ? goal.Members.Select(recipient => goal.Normalized(recipient, weights)).ToArray() : [1];
        var level = levels.MaxBy(level => goal.Members.Sum(recipient => Outside(recipient, level) > FairnessGoal.Tolerance ? 0 : goal.Owed[recipient]));
        return [.. goal.Members.Where(recipient => Outside(recipient, level) > FairnessGoal.Tolerance).OrderByDescending(recipient => Outside(recipient, level))];

        double Outside(int recipient, double level)
        {
            var normalized = goal.Normalized(recipient, weights);
            return Math.Max((goal.Gamma * level) - normalized, goal.HasCeiling ? normalized - level : 0);
        }
    }
}
