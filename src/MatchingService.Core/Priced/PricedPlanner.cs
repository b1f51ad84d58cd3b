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
            return new Solution(neutral, market.Weights, mostWeight, Verdict.Finished);
        }

        var level = goal.Members.Sum(recipient => goal.HeadStart[recipient] + market.Weights[recipient]) / goal.Owed.Sum();
        var start = WarmPremiums(goal, options.WarmPrices);
        var (low, high) = goal.Levels(mostWeight);
        var outOfReach = high < low * (1 - (FairnessGoal.Tolerance / 2));
        if (!outOfReach)
        {
            var met = Search(Math.Min(low, high), high).Meet(start);
            outOfReach = met.Verdict == Verdict.OutOfReach;
            if (!outOfReach && (goal.Violation(met.Weights) <= 0.01 || Stopwatch.GetElapsedTime(started) >= options.TimeLimit))
            {
                return met with { Bound = Math.Min(met.Bound, mostWeight) };
            }
        }

        var near = Search(goal.LeastLevel, goal.HasCeiling ? double.MaxValue : 1).Approach(start);
        return near with { Bound = Math.Min(near.Bound, mostWeight), Verdict = outOfReach ? Verdict.OutOfReach : Verdict.Finished };

        PriceSearch Search(double lowLevel, double highLevel)
        {
            var band = new Band(goal, lowLevel, highLevel);
            band.Anchor((1 + level) / 2);
            return new PriceSearch(horizon, market, band, new Budget(Evaluations, started, options), market.EdgeDays < 2_000 ? 1e-4 : OptimalGap / 2);
        }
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
