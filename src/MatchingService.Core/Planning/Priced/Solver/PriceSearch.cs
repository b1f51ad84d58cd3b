using MatchingService.Core.Planning.Priced.Dual;

namespace MatchingService.Core.Planning.Priced.Solver;

/// <summary>
/// The continuation method: minimises the smoothed dual at a rising sharpness β, each time from the last minimum, until
/// the duality gap is small. One instance runs one search.
/// </summary>
internal sealed class PriceSearch(SmoothDual dual, FairnessTerm fairness, WorkBudget budget)
{
    /// <summary>A plan is optimal when its bound is within this share of its objective.</summary>
    public const double OptimalGap = 2e-3;

    /// <summary>The residual at which a relaxed search ends.</summary>
    public const double RelaxedTolerance = 1e-3;

    private const double StrictTolerance = 1e-4;
    private const double RoughTolerance = 1e-2;
    private const double FirstSharpness = 30;

    /// <summary>
    /// A blunt softmax has a dense Hessian. So a large problem starts about where its gap is small enough. Under
    /// caps its prices have far to go, and it starts one stage earlier.
    /// </summary>
    private const double FirstSharpnessIfLarge = 160;
    private const double SharpnessFactor = 3;
    private const double GreatestSharpness = 1e6;

    private readonly FairnessConstraints constraints = fairness.Constraints;
    private readonly DualBound bound = new(dual, fairness);

    private double StartingSharpness =>
        !dual.Horizon.IsLarge ? FirstSharpness : FirstSharpnessIfLarge / (dual.Horizon.Caps.Any ? SharpnessFactor : 1);

    /// <summary>Meets γ at whatever prices it takes, or proves that nothing does.</summary>
    public Solution SolveStrict(double[] start) => Solve(start, strict: true);

    /// <summary>
    /// Comes near γ at capped prices. The bound then covers the policies that keep every priced recipient as near its
    /// target as this one does.
    /// </summary>
    public Solution SolveRelaxed(double[] start)
    {
        ExcludeThoseBelowEveryLevel(constraints.Limits.MaxWeight, constraints.LevelSetters);
        return Solve(start, strict: false);
    }

    /// <summary>The first stage alone, with no bound. Who is filled depends on it, so no limit cuts it.</summary>
    public Solution SolveRoughly(double[] start)
    {
        budget.OpenReserve();
        var solver = new NewtonSolver(dual, fairness, budget, start, StartingSharpness);
        solver.Run(RoughTolerance, mostSteps: 20);
        return SolutionAt(solver);
    }

    /// <summary>
    /// A search that is cut short gives up weight, and not fairness. It ends with a blunt softmax, whose prices are found
    /// in few steps.
    /// </summary>
    private Solution Solve(double[] start, bool strict)
    {
        var (solution, isFinished) = Sharpen(start, StartingSharpness, strict);
        if (isFinished || IsFair(solution))
        {
            return solution;
        }

        budget.OpenReserve();
        var (blunt, isSettled) = Sharpen(solution.Multipliers, FirstSharpness, strict);
        return isSettled || constraints.Violation(blunt.Weights) < constraints.Violation(solution.Weights)
            ? blunt
            : solution;
    }

    private (Solution Solution, bool IsFinished) Sharpen(double[] start, double sharpness, bool strict)
    {
        var multipliers = Vectors.Of(start.Length, row =>
            IsCap(row)
                ? start[row]
                : Math.Clamp(start[row], -fairness.Penalty.Cap(row, -1), fairness.Penalty.Cap(row, 1))
        );
        var finalTolerance = strict ? StrictTolerance : RelaxedTolerance;
        double[]? previous = null;
        Solution? best = null;
        var isBestFair = false;
        var bestResidual = double.PositiveInfinity;
        while (true)
        {
            var solver = new NewtonSolver(dual, fairness, budget, multipliers, sharpness);
            var tolerance = dual.Horizon.IsLarge
                ? RoughTolerance
                : Math.Clamp(0.5 / sharpness, finalTolerance, RoughTolerance);
            var residual = solver.Run(tolerance, mostSteps: 20);
            multipliers = solver.Multipliers;
            fairness.CopyLevel();

            var overCap = WithSlack(multipliers);
            if (strict && overCap.Length > 0 && ProvesInfeasible(multipliers))
            {
                return (SolutionAt(solver) with { OutOfReach = true }, true);
            }

            if (!budget.IsSpent && overCap.Length > 0)
            {
                var changed = strict
                    ? fairness.Penalty.RaisePriceCaps()
                    : ExcludeThoseBelowEveryLevel(dual.Weights, overCap);
                if (changed)
                {
                    previous = null;
                    continue;
                }
            }

            if (strict && previous is not null)
            {
                // Extrapolating the multipliers to τ = 0 gives a far tighter bound where weights tie.
                bound.Add(Extrapolate(previous, multipliers, 1 / (SharpnessFactor - 1)));
            }

            var solution = BoundedSolutionAt(solver, strict);
            if (solution.IsWithin(GapWanted(sharpness)))
            {
                // In a large problem the last digits come slowly, and margins often mean that γ is met without them.
                if (dual.Horizon.IsLarge && residual > RoughTolerance)
                {
                    residual = solver.Run(RoughTolerance, mostSteps: 20);
                    solution = BoundedSolutionAt(solver, strict);
                }

                if (
                    dual.Horizon.IsLarge
                    && residual <= RoughTolerance
                    && IsFair(solution)
                    && solution.IsWithin(GapWanted(sharpness))
                )
                {
                    return (solution, true);
                }

                residual = solver.Run(finalTolerance, mostSteps: dual.Horizon.IsLarge ? 20 : 40);
                solution = BoundedSolutionAt(solver, strict);
                var converged = strict ? constraints.IsMetBy(solution.Weights) : residual <= RoughTolerance;
                if (converged && solution.MeetsCaps && solution.IsWithin(GapWanted(sharpness)))
                {
                    return (solution, true);
                }
            }

            // A stage that did not converge can be far less fair than the one before it.
            var isFair = IsFair(solution);
            if (best is null || isFair || (!isBestFair && residual <= Math.Max(bestResidual, finalTolerance)))
            {
                (best, isBestFair) = (solution, isFair);
                bestResidual = residual;
            }

            if (budget.IsSpent || sharpness * SharpnessFactor > GreatestSharpness)
            {
                return (strict ? best with { Bound = bound.For(best.Multipliers, best.Weights) } : best, false);
            }

            var reached = solver.Multipliers;
            if (budget.IsOnReserve)
            {
                multipliers = reached;
                continue;
            }

            multipliers = previous is null ? reached : Extrapolate(previous, reached, 1 / SharpnessFactor);
            previous = reached;
            sharpness *= SharpnessFactor;
        }
    }

    /// <summary>The relative duality gap to stop at. A small problem gets a finer one while that is cheap.</summary>
    private double GapWanted(double sharpness) =>
        budget.IsOnReserve ? double.PositiveInfinity
        : dual.Horizon.IsLarge ? OptimalGap
        : OptimalGap / (dual.EdgeDays < 2_000 && sharpness < 2_000 ? 20 : 2);

    private Solution SolutionAt(NewtonSolver solver) =>
        Solution.At(dual, solver.Softmax, solver.Multipliers) with
        {
            Level = fairness.Level(solver.Multipliers),
            Bound = bound.For(solver.Multipliers, dual.WeightsAsFilled(solver.Multipliers)),
        };

    private bool IsFair(Solution solution) => solution.MeetsCaps && constraints.IsMetBy(solution.Weights);

    private bool IsCap(int row) => row >= dual.Horizon.Recipients;

    private Solution BoundedSolutionAt(NewtonSolver solver, bool strict)
    {
        var solution = SolutionAt(solver);
        if (!strict)
        {
            var pricedValue = dual.ExactValue(solver.Multipliers);
            return solution with
            {
                Bound = pricedValue - Vectors.Dot(dual.WeightsAsFilled(solver.Multipliers), solver.Multipliers),
            };
        }

        if (solution.IsWithin(GapWanted(solver.Softmax.Sharpness)))
        {
            return solution;
        }

        bound.Add(solver.Multipliers);
        return SolutionAt(solver);
    }

    /// <summary>The level setters whose multiplier is past its cap, so that their constraint is not met.</summary>
    private int[] WithSlack(double[] multipliers) =>
        Array.FindAll(constraints.LevelSetters, recipient =>
            Math.Abs(fairness.Penalty.Slack(recipient, multipliers[recipient])) > StrictTolerance
        );

    /// <summary>
    /// Farkas' lemma: no policy meets the constraints if g(y) + f(y) is below 0 for some direction y.
    /// </summary>
    private bool ProvesInfeasible(double[] multipliers)
    {
        var penalty = fairness.Penalty;
        var excessOverCap = Vectors.Of(multipliers.Length, row =>
            IsCap(row) ? 0 : penalty.Slack(row, multipliers[row]) * penalty.Cap(row, multipliers[row])
        );
        return IsCertificate(WithoutSetAside(excessOverCap))
            || IsCertificate(fairness.WithZeroLevelSlope(WithoutSetAside(multipliers)));

        bool IsCertificate(double[] direction)
        {
            var roundingError = 1e-6 * Vectors.Dot(constraints.Owed, [.. direction.Select(Math.Abs)]);
            return dual.ExactValueOfDirection(direction) + fairness.ExactValue(direction) < -roundingError;
        }
    }

    private double[] WithoutSetAside(double[] direction) =>
        Vectors.Of(direction.Length, row => IsCap(row) || constraints.SetsLevel(row) ? direction[row] : 0);

    /// <summary>Excludes from the level those whom these weights leave below γ times the least H.</summary>
    /// <returns>Whether any of them was not excluded before.</returns>
    private bool ExcludeThoseBelowEveryLevel(double[] weights, int[] candidates)
    {
        var leastTarget = (constraints.Gamma * constraints.LeastLevel) - StrictTolerance;
        var anyNew = false;
        foreach (var recipient in constraints.HasCeiling ? candidates : [])
        {
            if (constraints.Normalized(recipient, weights) < leastTarget)
            {
                anyNew |= fairness.ExcludeFromLevel(recipient);
            }
        }

        return anyNew;
    }

    /// <summary>The minimiser is nearly linear in τ, so two stages predict the next. No sign may change.</summary>
    private double[] Extrapolate(double[] previous, double[] current, double share) =>
        Vectors.Of(current.Length, recipient =>
        {
            var predicted = current[recipient] + (share * (current[recipient] - previous[recipient]));
            return predicted * current[recipient] > 0 || fairness.IsEquality(recipient) ? predicted : 0;
        });
}
