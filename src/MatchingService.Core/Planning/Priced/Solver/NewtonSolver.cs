using MatchingService.Core.Planning.Priced.Dual;

namespace MatchingService.Core.Planning.Priced.Solver;

/// <summary>Minimises g_τ + q + f at one sharpness, by damped Newton steps with a line search.</summary>
internal sealed class NewtonSolver
{
    private const int MostBacktracks = 8;

    /// <summary>
    /// A radius may grow to this many times its multiplier's last move. Neighbours whose prices must rise together each
    /// move far less than their radius.
    /// </summary>
    private const double RadiusOverMove = 20;

    /// <summary>The share of the predicted decrease that a step must achieve (Armijo's condition).</summary>
    private const double SufficientDecrease = 0.01;

    /// <summary>How many τ a first step may move a score by.</summary>
    private const double FirstRadius = 4;

    /// <summary>The quadrature's error for each notification, in units of τ. A smaller rise counts as none.</summary>
    private const double QuadratureError = 1e-5;

    /// <summary>What the caps' residual counts for, beside a recipient's.</summary>
    private const double CapResidualShare = 0.25;

    /// <summary>A large problem has few stages, and each must hold its caps for its bound to be near.</summary>
    private const double CapToleranceIfLarge = 1e-3;

    private readonly SmoothDual dual;
    private readonly FairnessTerm fairness;
    private readonly WorkBudget budget;

    /// <summary>Each multiplier's trust radius: about how far it moves where the Hessian is 0.</summary>
    private readonly double[] radii;
    private double smoothValue;

    public NewtonSolver(
        SmoothDual dual,
        FairnessTerm fairness,
        WorkBudget budget,
        double[] multipliers,
        double sharpness
    )
    {
        this.dual = dual;
        this.fairness = fairness;
        this.budget = budget;
        Multipliers = multipliers;
        var horizon = dual.Horizon;
        Softmax = horizon.SoftmaxFor(multipliers, sharpness);
        var breakEven = horizon.Limits.BreakEvenPrice;
        radii = Vectors.Of(multipliers.Length, row =>
            FirstRadius * (row < horizon.Recipients ? Math.Max(Softmax.Scales[row], breakEven[row]) : 1) / sharpness
        );
        MoveTo(multipliers);
    }

    /// <summary>x, followed by the caps' multipliers.</summary>
    public double[] Multipliers { get; private set; }

    /// <summary>
    /// The policy at <see cref="Multipliers"/>. It is always the one that the donor term last evaluated.
    /// </summary>
    public SoftmaxParameters Softmax { get; private set; }

    /// <summary>Steps until every residual, and the next move of H, is within the tolerance.</summary>
    /// <returns>The greatest of them that is left.</returns>
    public double Run(double tolerance, int mostSteps)
    {
        QuadraticModel? twoStepsAgo = null;
        for (var steps = 0; ; steps++)
        {
            var levelMove = fairness.StepLevel(Multipliers, dual.Weights);
            var model = new QuadraticModel(dual, fairness, Multipliers);
            var residual = Math.Max(levelMove, WorstResidual(model, tolerance));
            if (residual <= tolerance || steps == mostSteps || budget.IsSpent)
            {
                return residual;
            }

            // Damped steps are slow along a direction of little curvature. So every second step may instead
            // extrapolate along the sum of the last two. Under caps that overshoots.
            double[]? secantStep = null;
            if (steps % 2 == 0 && dual.CapRows.Length == 0)
            {
                secantStep = twoStepsAgo is null ? null : model.SecantStepFrom(twoStepsAgo);
                twoStepsAgo = model;
            }

            LineSearch(model, secantStep ?? model.NewtonStep(radii), adaptRadii: secantStep is null);
        }
    }

    /// <summary>
    /// The caps are judged together, as a share of all the weight: the run enforces each one exactly.
    /// </summary>
    private double WorstResidual(QuadraticModel model, double tolerance)
    {
        var constraints = fairness.Constraints;
        var ofFairness = constraints
            .Recipients.Select(recipient =>
                Math.Abs(model.Residuals[recipient]) - constraints.ExtraTolerance(recipient)
            )
            .DefaultIfEmpty()
            .Max();
        var ofCaps = dual.CapRows.Sum(row => Math.Abs(model.Gradient[row]));
        var share = dual.Horizon.IsLarge ? tolerance / CapToleranceIfLarge : CapResidualShare;
        return ofCaps > 0 ? Math.Max(ofFairness, share * ofCaps / Math.Max(dual.Weights.Sum(), 1e-12)) : ofFairness;
    }

    private void LineSearch(QuadraticModel model, double[] step, bool adaptRadii)
    {
        var start = Multipliers;
        var startValue = smoothValue + fairness.Value(start);
        var slope = Vectors.Dot(step, model.Gradient);
        var noise = QuadratureError * Math.Abs(smoothValue) / Softmax.Sharpness;
        var length = 1.0;
        for (var backtracks = 0; ; backtracks++)
        {
            MoveTo(Vectors.Of(start.Length, row => start[row] + (length * step[row])));
            var rise = smoothValue + fairness.Value(Multipliers) - startValue;
            var accepted = rise <= (SufficientDecrease * length * slope) + noise || backtracks == MostBacktracks;
            if (backtracks == 0 && adaptRadii)
            {
                AdaptRadii(model.Residuals, step, accepted);
            }

            if (accepted)
            {
                return;
            }

            var parabolaMinimum = -slope * length / (2 * (rise - (slope * length)));
            length *= Math.Clamp(parabolaMinimum, 0.1, 0.5);
        }
    }

    /// <summary>
    /// Shrinks the radius where the full step overshot, and widens it where much of the residual is left.
    /// </summary>
    private void AdaptRadii(double[] before, double[] step, bool accepted)
    {
        var after = new QuadraticModel(dual, fairness, Multipliers).Residuals;
        for (var row = 0; row < step.Length; row++)
        {
            var shareLeft = before[row] == 0 ? 0 : after[row] / before[row];
            var slope = step[row] * before[row];
            var moved = Math.Abs(step[row]);
            if (shareLeft < -0.5 && slope < 0)
            {
                radii[row] = Math.Clamp(moved / 2, radii[row] / 4, radii[row]);
            }
            else if (accepted && (shareLeft > 0.25 || slope > 0))
            {
                radii[row] = Math.Max(radii[row], Math.Min(RadiusOverMove * moved, 3 * radii[row]));
            }
        }
    }

    private void MoveTo(double[] multipliers)
    {
        budget.Spend();
        Multipliers = multipliers;
        Softmax = Softmax with { Prices = dual.Horizon.PricesAt(multipliers) };
        smoothValue = dual.Evaluate(multipliers, Softmax);
    }
}
