using MatchingService.Core.Planning.Priced.Dual;

namespace MatchingService.Core.Planning.Priced.Solver;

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

    private readonly SmoothDual dual;
    private readonly FairnessTerm fairness;
    private readonly double[] multipliers;
    private readonly int[] activeSides;

    /// <summary>m_v, followed by the caps' sizes.</summary>
    private readonly double[] sizes;

    // H moves with x, which adds the term η q qᵀ to the Hessian. These are q and η.
    private readonly double[] levelCoefficients;
    private readonly double levelSensitivity;

    public QuadraticModel(SmoothDual dual, FairnessTerm fairness, double[] multipliers)
    {
        this.dual = dual;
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
            var side = fairness.ActiveSide(recipient, multipliers[recipient], dual.Weights, level);
            if (side != 0)
            {
                activeSides[recipient] = side;
                levelCoefficients[recipient] = fairness.LevelCoefficient(recipient, side);
                Residuals[recipient] = fairness.Residual(recipient, side, multipliers[recipient], dual.Weights, level);
            }
        }

        sizes = [.. constraints.Owed, .. dual.CapSizes];
        foreach (var row in dual.CapRows.Where(row => multipliers[row] > 0 || dual.Spare(row) < 0))
        {
            activeSides[row] = 1;
            Residuals[row] = dual.Spare(row) / sizes[row];
        }

        Gradient = Vectors.Of(multipliers.Length, row => Residuals[row] * sizes[row]);
    }

    /// <summary>r_v, then each cap's spare over its size. It is 0 for an inactive constraint.</summary>
    public double[] Residuals { get; }

    /// <summary>Each residual times its size.</summary>
    public double[] Gradient { get; }

    /// <summary>The Levenberg–Marquardt step. Where projection spoils it, a scaled gradient step stands in.</summary>
    /// <param name="radii">How far each multiplier may move where the Hessian is 0.</param>
    public double[] NewtonStep(double[] radii)
    {
        var count = multipliers.Length;
        var damping = Vectors.Of(count, row => Damping(row, radii[row]));
        var preconditioner = Vectors.Of(count, row => InverseDiagonal(row, damping[row]));
        var gradientStep = Vectors.Of(count, row => -Gradient[row] * preconditioner[row]);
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
        var direction = Vectors.Of(count, row => multipliers[row] - earlier.multipliers[row]);
        var slopeThen = Vectors.Dot(direction, earlier.Gradient);
        var slopeNow = Vectors.Dot(direction, Gradient);
        if (slopeThen >= 0 || slopeNow > 0.6 * slopeThen)
        {
            return null;
        }

        var length = slopeNow / Math.Min(slopeThen - slopeNow, slopeNow / LongestSecant);
        var step = Vectors.Of(count, row => activeSides[row] == 0 ? 0 : length * direction[row]);
        Project(step, preconditioner: null);
        return Vectors.Dot(step, Gradient) < 0 ? step : null;
    }

    /// <summary>The diagonal that is added to the Hessian: the penalty's curvature, and the trust region's.</summary>
    private double Damping(int row, double radius)
    {
        var trustRegion = (Math.Abs(Residuals[row]) + 1e-6) / radius;
        var penalty = row < dual.Horizon.Recipients ? fairness.Penalty.Curvature(row, multipliers[row]) : 0;
        return sizes[row] * (penalty + trustRegion);
    }

    /// <summary>Jacobi's preconditioner. An entry of 0 fixes its multiplier.</summary>
    private double InverseDiagonal(int row, double damping)
    {
        var fromLevel = levelSensitivity * levelCoefficients[row] * levelCoefficients[row];
        var diagonal = Math.Max(0, dual.HessianDiagonal[row]) + damping + fromLevel;
        return activeSides[row] == 0 ? 0 : 1 / diagonal;
    }

    /// <summary>Stops at 0, and fixes there, each multiplier that would change sign. Says whether any would.</summary>
    private bool Project(double[] step, double[]? preconditioner)
    {
        var projected = false;
        for (var row = 0; row < step.Length; row++)
        {
            var changesSign = (multipliers[row] + step[row]) * activeSides[row] < 0;
            if (changesSign && !fairness.IsEquality(row))
            {
                step[row] = -multipliers[row];
                preconditioner?[row] = 0;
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
        var rays = Rays(damping, preconditioner);
        for (var round = 0; round < MostProducts && SquaredNorm(residual, preconditioner) > tolerance; round++)
        {
            var scaled = Precondition(residual, preconditioner, rays);
            var size = Vectors.Dot(residual, scaled);
            for (var row = 0; row < step.Length; row++)
            {
                direction[row] = (direction[row] * size / previousSize) - scaled[row];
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
        var sum = 0.0;
        for (var row = 0; row < residual.Length; row++)
        {
            if (preconditioner[row] > 0)
            {
                sum += residual[row] * residual[row] / (sizes[row] * sizes[row]);
            }
        }

        return sum;
    }

    /// <summary>The damped Hessian of the whole dual, times a vector.</summary>
    private double[] Multiply(double[] vector, double[] damping)
    {
        var product = dual.HessianTimes(vector);
        var levelChange = levelSensitivity * Vectors.Dot(levelCoefficients, vector);
        for (var row = 0; row < product.Length; row++)
        {
            product[row] += (damping[row] * vector[row]) + (levelChange * levelCoefficients[row]);
        }

        return product;
    }

    /// <summary>
    /// Where slots bind, raising x_v and the recipient's Λ together changes no score. The diagonal cannot see that
    /// direction's slight curvature, so the preconditioner has a term for it.
    /// </summary>
    private List<Ray> Rays(double[] damping, double[] preconditioner)
    {
        var rays = new List<Ray>();
        foreach (var recipient in dual.CapRows.Length > 0 ? fairness.Constraints.Recipients : [])
        {
            var free = Array.FindAll(dual.Horizon.SlotRowsOf(recipient), row => preconditioner[row] > 0);
            if (preconditioner[recipient] > 0 && free.Length > 0)
            {
                var offset = free.Sum(dual.DonorCurvature);
                var curvature =
                    Math.Max(damping[recipient], (1 / preconditioner[recipient]) - offset)
                    + free.Sum(row => damping[row]);
                rays.Add(new Ray([recipient, .. free], 1 / curvature));
            }
        }

        return rays;
    }

    private static double[] Precondition(double[] residual, double[] preconditioner, List<Ray> rays)
    {
        var scaled = new double[residual.Length];
        for (var row = 0; row < scaled.Length; row++)
        {
            scaled[row] = residual[row] * preconditioner[row];
        }

        foreach (var (rows, inverseCurvature) in rays)
        {
            var along = 0.0;
            foreach (var row in rows)
            {
                along += residual[row];
            }

            foreach (var row in rows)
            {
                scaled[row] += inverseCurvature * along;
            }
        }

        return scaled;
    }

    private sealed record Ray(int[] Rows, double InverseCurvature);
}
