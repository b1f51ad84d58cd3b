using System.Diagnostics;
using MatchingService.Core.Planning;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Priced;

/// <summary>
/// Plans the policy with the greatest expected weight among all that meet γ. docs/priced.md derives the method in the
/// symbols that this folder uses.
/// </summary>
internal static class PricedPlanner
{
    /// <summary>A plan is optimal when its bound is within this share of its objective.</summary>
    public const double OptimalGap = 2e-3;

    private const int Evaluations = 400;

    /// <summary>
    /// A strict search that stops this near γ is kept. One further off is followed by a relaxed search.
    /// </summary>
    private const double AcceptableViolation = 0.01;

    public static Plan Plan(PolicySpec spec, MatchingProblem problem, PlanOptions options)
    {
        var started = Stopwatch.GetTimestamp();
        var horizon = new Horizon(problem);
        var constraints = new FairnessConstraints(spec, horizon);
        var solution = Solve(horizon, constraints, options, started);
        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        var report = PricedReport.Of(constraints, solution) with { Seconds = seconds };
        return new Plan(new PricedPolicy(horizon, solution.Softmax), report);
    }

    private static Solution Solve(Horizon horizon, FairnessConstraints constraints, PlanOptions options, long started)
    {
        var donors = new DonorTerm(horizon);
        var unpriced = horizon.SoftmaxFor(Vectors.Of(horizon.Recipients, _ => 1), SoftmaxParameters.ExactSharpness);
        var maxTotalWeight = donors.Evaluate(unpriced);
        if (constraints.NeedNoPrices(donors.Weights))
        {
            return new Solution(unpriced, donors.Weights, Level: 1, maxTotalWeight);
        }

        // H starts halfway between what rand averages and what ignoring fairness does.
        var firstLevel = (1 + constraints.MeanNormalized(donors.Weights)) / 2;
        var start = WarmMultipliers(constraints, options.WarmPrices);
        var levels = constraints.FeasibleLevels(maxTotalWeight);
        var outOfReach = levels.High < levels.Low * (1 - (FairnessConstraints.Tolerance / 2));
        var strictBound = maxTotalWeight;
        if (!outOfReach)
        {
            var strict = Search(levels with { Low = Math.Min(levels.Low, levels.High) }).SolveStrict(start);
            outOfReach = strict.OutOfReach;
            strictBound = Math.Min(strict.Bound, maxTotalWeight);
            var isNear = constraints.Violation(strict.Weights) <= AcceptableViolation;
            if (!outOfReach && (isNear || Stopwatch.GetElapsedTime(started) >= options.TimeLimit))
            {
                return strict with { Bound = strictBound };
            }
        }

        var anyLevel = new LevelRange(constraints.LeastLevel, constraints.HasCeiling ? double.MaxValue : 1);
        var relaxed = Search(anyLevel).SolveRelaxed(start);
        var meetsGamma = constraints.IsMetBy(relaxed.Weights) && !outOfReach;
        return relaxed with
        {
            Bound = meetsGamma ? strictBound : Math.Min(relaxed.Bound, maxTotalWeight),
            OutOfReach = outOfReach,
        };

        PriceSearch Search(LevelRange range) =>
            new(
                donors,
                new FairnessTerm(constraints, new ProximalLevel(range, firstLevel)),
                new EvaluationBudget(Evaluations, started, options)
            );
    }

    /// <summary>x = θ − 1 from an earlier plan's prices, where today's constraints allow that sign.</summary>
    private static double[] WarmMultipliers(FairnessConstraints constraints, double[]? prices)
    {
        var multipliers = new double[constraints.Owed.Length];
        foreach (var recipient in constraints.Recipients)
        {
            var price = prices?[recipient] ?? 1;
            if (double.IsFinite(price) && (constraints.HasCeiling || price > 1))
            {
                multipliers[recipient] = price - 1;
            }
        }

        return multipliers;
    }
}
