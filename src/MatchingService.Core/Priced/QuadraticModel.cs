namespace MatchingService.Core.Priced;

/// <summary>
/// The dual's gradient and Hessian at one point x, and the steps that they give. f has a corner wherever a multiplier
/// is 0, so a step is projected: it stops a multiplier at 0 rather than change its sign.
/// </summary>
internal sealed class QuadraticModel
{
    private const int MostProducts = 40;
    private const int MostProjections = 4;
    private const double LongestSecant = 8;

    /// <summary>The Hessian is approximate, so solving for the step more finely than this gains nothing.</summary>
    private const double Accuracy = 0.1;

    private readonly DonorTerm donors;
    private readonly FairnessTerm fairness;
    private readonly double[] multipliers;
    private readonly int[] activeSides;

    // H moves with x, which adds the term η q qᵀ to the Hessian. These are q and η.
    private readonly double[] levelCoefficients;
    private readonly double levelSensitivity;

    public QuadraticModel(DonorTerm donors, FairnessTerm fairness, double[] multipliers)
    {
        this.donors = donors;
        this.fairness = fairness;
        this.multipliers = multipliers;
        var constraints = fairness.Constraints;
        var level = fairness.Level(multipliers);
        levelSensitivity = fairness.LevelSensitivity(level);
        activeSides = new int[multipliers.Length];
        levelCoefficients = new double[multipliers.Length];
        Residuals = new double[multipliers.Length];
        foreach (var recipient in constraints.Recipients)
        {
            var side = fairness.ActiveSide(recipient, multipliers[recipient], donors.Weights, level);
            if (side != 0)
            {
                activeSides[recipient] = side;
                levelCoefficients[recipient] = fairness.LevelCoefficient(recipient, side);
                Residuals[recipient] = fairness.Residual(
                    recipient,
                    side,
                    multipliers[recipient],
                    donors.Weights,
                    level
                );
            }
        }

        Gradient = Vectors.Of(multipliers.Length, recipient => Residuals[recipient] * constraints.Owed[recipient]);
    }

    /// <summary>r_v, which is 0 for an inactive constraint.</summary>
    public double[] Residuals { get; }

    /// <summary>m_v r_v.</summary>
    public double[] Gradient { get; }

    /// <summary>The Levenberg–Marquardt step. Where projection spoils it, a scaled gradient step stands in.</summary>
    /// <param name="radii">How far each multiplier may move where the Hessian is 0.</param>
    public double[] NewtonStep(double[] radii)
    {
        var count = multipliers.Length;
        var damping = Vectors.Of(count, recipient => Damping(recipient, radii[recipient]));
        var preconditioner = Vectors.Of(count, recipient => InverseDiagonal(recipient, damping[recipient]));
        var gradientStep = Vectors.Of(count, recipient => -Gradient[recipient] * preconditioner[recipient]);
        var tolerance = Accuracy * Accuracy * SquaredNorm(Gradient, preconditioner);
        var step = new double[count];
        for (var pass = 0; pass < MostProjections; pass++)
        {
            ConjugateGradients(step, damping, preconditioner, tolerance);
            if (!Project(step, preconditioner))
            {
                break;
            }
        }

        if (Vectors.Dot(step, Gradient) < 0)
        {
            return step;
        }

        Project(gradientStep, preconditioner);
        return gradientStep;
    }

    /// <summary>A secant step along the line from an earlier point; null unless most of the slope remains.</summary>
    public double[]? SecantStepFrom(QuadraticModel earlier)
    {
        var count = multipliers.Length;
        var direction = Vectors.Of(count, recipient => multipliers[recipient] - earlier.multipliers[recipient]);
        var slopeThen = Vectors.Dot(direction, earlier.Gradient);
        var slopeNow = Vectors.Dot(direction, Gradient);
        if (slopeThen >= 0 || slopeNow > 0.6 * slopeThen)
        {
            return null;
        }

        var length = slopeNow / Math.Min(slopeThen - slopeNow, slopeNow / LongestSecant);
        var step = Vectors.Of(count, recipient => activeSides[recipient] == 0 ? 0 : length * direction[recipient]);
        Project(step, preconditioner: null);
        return Vectors.Dot(step, Gradient) < 0 ? step : null;
    }

    /// <summary>The diagonal that is added to the Hessian: the penalty's curvature, and the trust region's.</summary>
    private double Damping(int recipient, double radius)
    {
        var trustRegion = (Math.Abs(Residuals[recipient]) + 1e-6) / radius;
        var penalty = fairness.Penalty.Curvature(recipient, multipliers[recipient]);
        return fairness.Constraints.Owed[recipient] * (penalty + trustRegion);
    }

    /// <summary>Jacobi's preconditioner. An entry of 0 fixes its multiplier.</summary>
    private double InverseDiagonal(int recipient, double damping)
    {
        var fromLevel = levelSensitivity * levelCoefficients[recipient] * levelCoefficients[recipient];
        var diagonal = Math.Max(0, donors.HessianDiagonal[recipient]) + damping + fromLevel;
        return activeSides[recipient] == 0 ? 0 : 1 / diagonal;
    }

    /// <summary>Stops at 0, and fixes there, each multiplier that would change sign. Says whether any would.</summary>
    private bool Project(double[] step, double[]? preconditioner)
    {
        var projected = false;
        for (var recipient = 0; recipient < step.Length; recipient++)
        {
            var changesSign = (multipliers[recipient] + step[recipient]) * activeSides[recipient] < 0;
            if (changesSign && !fairness.IsEquality(recipient))
            {
                step[recipient] = -multipliers[recipient];
                preconditioner?[recipient] = 0;
                projected = true;
            }
        }

        return projected;
    }

    /// <summary>Improves the step in the multipliers that are not fixed.</summary>
    private void ConjugateGradients(double[] step, double[] damping, double[] preconditioner, double tolerance)
    {
        var residual = Array.TrueForAll(step, move => move == 0) ? new double[step.Length] : Multiply(step, damping);
        Vectors.AddScaled(residual, 1, Gradient);
        var direction = new double[step.Length];
        var previousSize = 1.0;
        for (var round = 0; round < MostProducts && SquaredNorm(residual, preconditioner) > tolerance; round++)
        {
            var size = 0.0;
            for (var recipient = 0; recipient < step.Length; recipient++)
            {
                size += residual[recipient] * residual[recipient] * preconditioner[recipient];
            }

            for (var recipient = 0; recipient < step.Length; recipient++)
            {
                direction[recipient] =
                    (direction[recipient] * size / previousSize) - (residual[recipient] * preconditioner[recipient]);
            }

            var product = Multiply(direction, damping);
            var curvature = Vectors.Dot(direction, product);
            if (!(curvature > 0))
            {
                return;
            }

            Vectors.AddScaled(step, size / curvature, direction);
            Vectors.AddScaled(residual, size / curvature, product);
            previousSize = size;
        }
    }

    /// <summary>Over the multipliers that are not fixed, in normalized weight so that each counts alike.</summary>
    private double SquaredNorm(double[] residual, double[] preconditioner)
    {
        var owed = fairness.Constraints.Owed;
        var sum = 0.0;
        for (var recipient = 0; recipient < residual.Length; recipient++)
        {
            if (preconditioner[recipient] > 0)
            {
                sum += residual[recipient] * residual[recipient] / (owed[recipient] * owed[recipient]);
            }
        }

        return sum;
    }

    /// <summary>The damped Hessian of the whole dual, times a vector.</summary>
    private double[] Multiply(double[] vector, double[] damping)
    {
        var product = donors.HessianTimes(vector);
        var levelChange = levelSensitivity * Vectors.Dot(levelCoefficients, vector);
        for (var recipient = 0; recipient < product.Length; recipient++)
        {
            product[recipient] +=
                (damping[recipient] * vector[recipient]) + (levelChange * levelCoefficients[recipient]);
        }

        return product;
    }
}
