using System.Diagnostics;
using MatchingService.Core.Planning;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Priced;

/// <summary>Plans the policy with the greatest expected weight among all that meet γ. docs/priced.md derives the method.</summary>
internal static class PricedPlanner
{
    /// <summary>A plan is optimal when its bound is within this share of its objective.</summary>
    public const double OptimalGap = 2e-3;

    private const int Evaluations = 400;

    /// <summary>A search that stopped this near γ is kept; one further off gives way to capped prices.</summary>
    private const double WorthKeeping = 0.01;

    public static Plan Plan(PolicySpec spec, MatchingProblem problem, PlanOptions options)
    {
        var started = Stopwatch.GetTimestamp();
        var horizon = new Horizon(problem);
        var goal = new FairnessGoal(spec, horizon);
        var solution = Solve(horizon, goal, options, started);
        var report = PricedReport.Of(goal, solution) with { Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds };
        return new Plan(new PricedPolicy(horizon, solution.Tariff), report);
    }

    private static Solution Solve(Horizon horizon, FairnessGoal goal, PlanOptions options, long started)
    {
        var market = new Market(horizon);
        var neutral = horizon.TariffFor(Vectors.Of(horizon.Recipients, _ => 1), Tariff.Exact);
        var mostWeight = market.Evaluate(neutral);
        if (goal.Violation(market.Weights) <= 1e-9)
        {
            return new Solution(neutral, market.Weights, Level: 1, mostWeight);
        }

        var firstLevel =
            (
                1
                + (
                    goal.Members.Sum(recipient => goal.HeadStart[recipient] + market.Weights[recipient])
                    / goal.Owed.Sum()
                )
            ) / 2;
        var start = WarmPremiums(goal, options.WarmPrices);
        var (low, high) = goal.Levels(mostWeight);
        var (outOfReach, fairBound) = (high < low * (1 - (FairnessGoal.Tolerance / 2)), mostWeight);
        if (!outOfReach)
        {
            var insisted = Search(Math.Min(low, high), high).Meet(start);
            (outOfReach, fairBound) = (insisted.OutOfReach, Math.Min(insisted.Bound, mostWeight));
            if (
                !outOfReach
                && (
                    goal.Violation(insisted.Weights) <= WorthKeeping
                    || Stopwatch.GetElapsedTime(started) >= options.TimeLimit
                )
            )
            {
                return insisted with { Bound = fairBound };
            }
        }

        var near = Search(goal.LeastLevel, goal.HasCeiling ? double.MaxValue : 1).Approach(start);
        return near with
        {
            Bound = goal.IsMetBy(near.Weights) && !outOfReach ? fairBound : Math.Min(near.Bound, mostWeight),
            OutOfReach = outOfReach,
        };

        PriceSearch Search(double lowLevel, double highLevel) =>
            new(
                horizon,
                market,
                new Band(goal, lowLevel, highLevel, firstLevel),
                new Budget(Evaluations, started, options)
            );
    }

    private static double[] WarmPremiums(FairnessGoal goal, double[]? prices)
    {
        var premiums = new double[goal.Owed.Length];
        foreach (var recipient in goal.Members)
        {
            if (prices is not null && double.IsFinite(prices[recipient]) && (goal.HasCeiling || prices[recipient] > 1))
            {
                premiums[recipient] = prices[recipient] - 1;
            }
        }

        return premiums;
    }
}
