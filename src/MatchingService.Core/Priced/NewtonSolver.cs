namespace MatchingService.Core.Priced;

/// <summary>Minimises g_τ(1 + x) + f(x) at one sharpness, by damped Newton steps with a line search.</summary>
internal sealed class NewtonSolver
{
    private const int MostBacktracks = 8;

    /// <summary>The share of the predicted decrease that a step must achieve (Armijo's condition).</summary>
    private const double SufficientDecrease = 0.01;

    /// <summary>How many τ a first step may move a score by.</summary>
    private const double FirstRadius = 4;

    /// <summary>The quadrature's error for each notification, in units of τ. A smaller rise counts as none.</summary>
    private const double QuadratureError = 1e-5;

    /// <summary>A small recipient's residual may be greater by this: under a fifth of a notification.</summary>
    private const double SmallTolerance = 0.02;

    private readonly DonorTerm donors;
    private readonly FairnessTerm fairness;
    private readonly EvaluationBudget budget;

    /// <summary>Each multiplier's trust radius: about how far it moves where the Hessian is 0.</summary>
    private readonly double[] radii;
    private double donorValue;

    public NewtonSolver(
        DonorTerm donors,
        FairnessTerm fairness,
        EvaluationBudget budget,
        double[] multipliers,
        double sharpness
    )
    {
        this.donors = donors;
        this.fairness = fairness;
        this.budget = budget;
        Multipliers = multipliers;
        Softmax = donors.Horizon.SoftmaxFor(Prices(multipliers), sharpness);
        var breakEven = fairness.Constraints.Limits.BreakEvenPrice;
        radii = Vectors.Of(multipliers.Length, recipient =>
            FirstRadius * Math.Max(Softmax.Scales[recipient], breakEven[recipient]) / sharpness
        );
        MoveTo(multipliers);
    }

    /// <summary>x.</summary>
    public double[] Multipliers { get; private set; }

    /// <summary>
    /// The policy at <see cref="Multipliers"/>. It is always the one that the donor term last evaluated.
    /// </summary>
    public SoftmaxParameters Softmax { get; private set; }

    /// <summary>θ = 1 + x.</summary>
    public static double[] Prices(double[] multipliers) =>
        Vectors.Of(multipliers.Length, recipient => 1 + multipliers[recipient]);

    /// <summary>Steps until every residual, and the next move of H, is within the tolerance.</summary>
    /// <returns>The greatest of them that is left.</returns>
    public double Run(double tolerance, int mostSteps)
    {
        QuadraticModel? twoStepsAgo = null;
        for (var steps = 0; ; steps++)
        {
            var levelMove = fairness.StepLevel(Multipliers, donors.Weights);
            var model = new QuadraticModel(donors, fairness, Multipliers);
            var residual = Math.Max(levelMove, WorstResidual(model));
            if (residual <= tolerance || steps == mostSteps || budget.IsSpent)
            {
                return residual;
            }

            // Damped steps are slow along a direction of little curvature. So every second step may instead
            // extrapolate along the sum of the last two.
            double[]? secantStep = null;
            if (steps % 2 == 0)
            {
                secantStep = twoStepsAgo is null ? null : model.SecantStepFrom(twoStepsAgo);
                twoStepsAgo = model;
            }

            LineSearch(model, secantStep ?? model.NewtonStep(radii), adaptRadii: secantStep is null);
        }
    }

    private double WorstResidual(QuadraticModel model) =>
        fairness.Constraints.Recipients.Max(recipient =>
            Math.Abs(model.Residuals[recipient]) - (fairness.Constraints.SetsLevel(recipient) ? 0 : SmallTolerance)
        );

    private void LineSearch(QuadraticModel model, double[] step, bool adaptRadii)
    {
        var start = Multipliers;
        var startValue = donorValue + fairness.Value(start);
        var slope = Vectors.Dot(step, model.Gradient);
        var noise = QuadratureError * Math.Abs(donorValue) / Softmax.Sharpness;
        var length = 1.0;
        for (var backtracks = 0; ; backtracks++)
        {
            MoveTo(Vectors.Of(start.Length, recipient => start[recipient] + (length * step[recipient])));
            var rise = donorValue + fairness.Value(Multipliers) - startValue;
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
        var after = new QuadraticModel(donors, fairness, Multipliers).Residuals;
        for (var recipient = 0; recipient < step.Length; recipient++)
        {
            var shareLeft = before[recipient] == 0 ? 0 : after[recipient] / before[recipient];
            var slope = step[recipient] * before[recipient];
            var moved = Math.Abs(step[recipient]);
            if (shareLeft < -0.5 && slope < 0)
            {
                radii[recipient] = Math.Clamp(moved / 2, radii[recipient] / 4, radii[recipient]);
            }
            else if (accepted && (shareLeft > 0.25 || slope > 0))
            {
                radii[recipient] = Math.Max(radii[recipient], Math.Min(4 * moved, 3 * radii[recipient]));
            }
        }
    }

    private void MoveTo(double[] multipliers)
    {
        budget.Spend();
        Multipliers = multipliers;
        Softmax = Softmax with { Prices = Prices(multipliers) };
        donorValue = donors.Evaluate(Softmax);
    }
}
