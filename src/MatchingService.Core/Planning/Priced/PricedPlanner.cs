using MatchingService.Core.Fairness;
using MatchingService.Core.Planning.Priced.Dual;
using MatchingService.Core.Planning.Priced.Policies;
using MatchingService.Core.Planning.Priced.Solver;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Planning.Priced;

/// <summary>
/// Plans the policy with the greatest expected value among all that meet γ and the caps. docs/priced-method.md
/// derives the method in the symbols that this folder uses.
/// </summary>
internal sealed class PricedPlanner
{
    /// <summary>
    /// A strict search that stops this near γ is kept. One further off is followed by a relaxed search.
    /// </summary>
    private const double AcceptableViolation = 0.01;

    /// <summary>Past the time limit, this many searches may choose again who is filled.</summary>
    private const int RoundsPastLimit = 3;

    private readonly PolicySpec spec;
    private readonly PlanOptions options;
    private readonly Horizon horizon;
    private readonly SmoothDual dual;

    /// <summary>The best policy that ignores γ and the caps. Its bound holds for every policy.</summary>
    private readonly Solution unpriced;

    private PricedPlanner(PolicySpec spec, MatchingProblem problem, PlanOptions options)
    {
        this.spec = spec;
        this.options = options;
        horizon = new Horizon(problem.WithOwedWithinSlots());
        dual = new SmoothDual(horizon);
        var zero = new double[horizon.Multipliers];
        var softmax = horizon.SoftmaxFor(zero, SoftmaxParameters.ExactSharpness);
        var bound = dual.Evaluate(zero, softmax);
        unpriced = Solution.At(dual, softmax, zero) with { Bound = bound };
    }

    /// <summary>The greatest Σ Y_v. A donor's value scales all of their edges alike, so it changes no choice.</summary>
    private double MaxTotalWeight =>
        horizon.Problem.Value is null ? unpriced.Bound : unpriced.Weights.Sum() * (1 + 1e-6);

    public static Plan Plan(PolicySpec spec, MatchingProblem problem, PlanOptions options) =>
        new PricedPlanner(spec, problem, options).Plan();

    private Plan Plan()
    {
        var constraints = new FairnessConstraints(spec, horizon, new HashSet<int>());
        if (unpriced.Overload == 0 && constraints.NeedNoPrices(unpriced.Weights))
        {
            return ToPlan(constraints, unpriced, full: []);
        }

        var unfair = unpriced.Overload > 0 && spec.Gamma > 0 ? RoughlyWithinCaps() : unpriced;
        var full = FillingRecipients.Choose(constraints, horizon.Problem, unfair.Weights);
        var ahead = FillingRisk.Limit(full, constraints, horizon, unfair.Weights);
        var guess = new FirstGuess(horizon, unfair, options.WarmPrices);
        Solution? last = null;
        int[] leftShort = [];
        for (var round = 1; ; round++)
        {
            constraints = new FairnessConstraints(spec, horizon, full, unfair.Weights);
            dual.Filled = full;
            var start = guess.Multipliers(constraints, full, ahead);
            var solution = last is null
                ? Solve(constraints, start, guess.Level(constraints, anyIsFilled: full.Count > 0))
                : Solve(constraints, guess.After(last, leftShort, start), last.Level);

            // One that is ahead has no way back, so it stays for as long as the report could call it full.
            var mayLeave = full.Where(bank =>
                !ahead.Contains(bank) || !horizon.Problem.Fills(bank, solution.Weights[bank])
            );
            leftShort = FillingRecipients.LeftShort(constraints, horizon.Problem, solution, mayLeave);
            if (leftShort.Length == 0 || (round >= RoundsPastLimit && WorkBudget.IsOverLimit(dual, options)))
            {
                var judged = new FairnessConstraints(spec, horizon, full.Except(leftShort).ToHashSet());
                return ToPlan(judged, solution, full);
            }

            full.ExceptWith(leftShort);
            last = solution;
        }
    }

    private Plan ToPlan(FairnessConstraints constraints, Solution solution, HashSet<int> full)
    {
        var prices = new CapPrices(horizon, solution.Multipliers, full);
        var report = PricedReport.Of(constraints, solution, prices);
        return new Plan(new PricedPolicy(horizon, solution.Softmax, prices), report);
    }

    /// <summary>About the best policy within the caps that ignores γ.</summary>
    private Solution RoughlyWithinCaps()
    {
        var none = new FairnessConstraints(spec with { Gamma = 0 }, horizon, new HashSet<int>());
        return Search(none, new LevelRange(1, 1), firstLevel: 1).SolveRoughly(unpriced.Multipliers);
    }

    private Solution Solve(FairnessConstraints constraints, double[] start, double firstLevel)
    {
        var levels = constraints.FeasibleLevels(MaxTotalWeight);
        var outOfReach = levels.High < levels.Low * (1 - (FairnessConstraints.Tolerance / 2));
        var strictBound = unpriced.Bound;
        if (!outOfReach)
        {
            var range = levels with { Low = Math.Min(levels.Low, levels.High) };
            var strict = Search(constraints, range, firstLevel).SolveStrict(start);
            outOfReach = strict.OutOfReach;
            strictBound = Math.Min(strict.Bound, unpriced.Bound);
            var isNear = constraints.Violation(strict.Weights) <= AcceptableViolation;
            if (!outOfReach && isNear)
            {
                return WithMarginsRestored(constraints, range, strict with { Bound = strictBound });
            }
        }

        var anyLevel = new LevelRange(constraints.LeastLevel, constraints.HasCeiling ? double.MaxValue : 1);
        var relaxed = Search(constraints, anyLevel, firstLevel).SolveRelaxed(start);
        var meetsGamma = constraints.IsMetBy(relaxed.Weights) && !outOfReach;
        return relaxed with
        {
            Bound = meetsGamma ? strictBound : Math.Min(relaxed.Bound, unpriced.Bound),
            OutOfReach = outOfReach,
        };
    }

    private Solution WithMarginsRestored(FairnessConstraints constraints, LevelRange range, Solution solution)
    {
        if (horizon.FlexibleTurns is null || LevelCut.Of(constraints, range, solution) is not { } high)
        {
            return solution;
        }

        var lower = Search(constraints, range with { High = high }, high).SolveStrict(solution.Multipliers);
        return constraints.IsMetBy(lower.Weights) && lower.MeetsCaps
            ? lower with
            {
                Bound = Math.Min(lower.Bound, solution.Bound),
            }
            : solution;
    }

    // A large problem starts sharp and takes few steps. Without caps or waiting, short ones would leave H unsettled.
    private double FirstLevelStep =>
        horizon is { IsLarge: true, Caps.Any: false, Problem.Timing: Timing.Fixed } ? 10 : 1;

    private PriceSearch Search(FairnessConstraints constraints, LevelRange range, double firstLevel) =>
        new(
            dual,
            new FairnessTerm(constraints, new ProximalLevel(range, firstLevel, FirstLevelStep)),
            new WorkBudget(dual, options)
        );
}
