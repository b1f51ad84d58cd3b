using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace MatchingService.Scoring.Training;

/// <summary>
/// Finds the coefficients of an <see cref="AdditiveModel"/> by Newton's method, under a ridge penalty for each slope,
/// each missing value and each curve's bends. MacKay's evidence updates set the penalties from the rows, so a feature
/// that says nothing is flattened with no search over settings.
/// </summary>
internal sealed class AdditiveFit
{
    private const int NewtonSteps = 8,
        PenaltyUpdates = 4;
    private const double FirstPenalty = 25,
        LeastPenalty = 0.25,
        GreatestPenalty = 1e5;
    private const double LongestStep = 1.5;

    private readonly float[] labels;
    private readonly Curve[] curves;

    /// <summary>Each row's step on each curve, row after row.</summary>
    private readonly byte[] steps;

    /// <summary>Where each curve's coefficients begin. The intercept is at 0.</summary>
    private readonly int[] starts;
    private readonly List<int[]> groups = [];
    private readonly Vector<double> prior,
        penalties;
    private Vector<double> coefficients;

    public AdditiveFit(TrainingTable table, Curve[] curves)
    {
        labels = table.Labels;
        this.curves = curves;
        steps = new byte[table.Count * curves.Length];
        for (var cell = 0; cell < steps.Length; cell++)
        {
            var (row, curve) = Math.DivRem(cell, curves.Length);
            steps[cell] = (byte)curves[curve].StepOf(table.Row(row)[curves[curve].Column]);
        }

        starts = [.. curves.Select((_, at) => 1 + curves.Take(at).Sum(curve => curve.Width))];
        prior = Vector<double>.Build.Dense(1 + curves.Sum(curve => curve.Width));
        penalties = Vector<double>.Build.Dense(prior.Count, FirstPenalty);
        prior[0] = SpecialFunctions.Logit((labels.Sum(label => (double)label) + 0.5) / (labels.Length + 1));
        penalties[0] = 1e-3;
        foreach (var (curve, start) in curves.Zip(starts))
        {
            prior[start + Curve.Slope] = curve.PriorSlope;
            groups.Add([start + Curve.Slope]);
            groups.Add([start + Curve.Missing]);
            groups.Add([.. Enumerable.Range(start + Curve.FirstBend, curve.Width - Curve.FirstBend)]);
        }

        coefficients = prior.Clone();
    }

    public double Intercept => coefficients[0];

    /// <summary>For each curve and step, what it adds to the log odds.</summary>
    public double[][] Effects() =>
        [
            .. curves.Zip(starts, (curve, start) =>
                Array.ConvertAll(curve.Terms, terms =>
                    terms.Select((term, at) => term * coefficients[start + at]).Sum()
                )
            ),
        ];

    public void Solve()
    {
        for (var step = 0; step < NewtonSteps; step++)
        {
            var (gradient, hessian) = Derivatives();
            var target = gradient + (hessian * (coefficients - prior));
            var departure = prior;
            for (var update = 0; update < PenaltyUpdates; update++)
            {
                var penalized = hessian + Matrix<double>.Build.DenseOfDiagonalVector(penalties);
                var covariance = penalized.Cholesky().Solve(Matrix<double>.Build.DenseIdentity(prior.Count));
                departure = covariance * target;
                UpdatePenalties(departure, covariance);
            }

            // Far from the optimum a full step can overshoot.
            var move = prior + departure - coefficients;
            coefficients += move * Math.Min(1, LongestStep / move.InfinityNorm());
        }
    }

    private void UpdatePenalties(Vector<double> departure, Matrix<double> covariance)
    {
        foreach (var group in groups.Where(group => group.Length > 0))
        {
            var determined = group.Sum(at => 1 - (penalties[at] * covariance[at, at]));
            var squares = group.Sum(at => departure[at] * departure[at]);
            var penalty =
                squares > 0 ? Math.Clamp(determined / squares, LeastPenalty, GreatestPenalty) : GreatestPenalty;
            Array.ForEach(group, at => penalties[at] = penalty);
        }
    }

    // Of the log likelihood. The Hessian has its sign turned, so that it is positive.
    private (Vector<double> Gradient, Matrix<double> Hessian) Derivatives()
    {
        var size = prior.Count;
        var current = coefficients.ToArray();
        var gradient = new double[size];
        var lower = new double[size * size];
        var positions = new int[size];
        var values = new double[size];
        for (var row = 0; row < labels.Length; row++)
        {
            var count = WriteTerms(row, positions, values);
            var logOdds = 0.0;
            for (var term = 0; term < count; term++)
            {
                logOdds += values[term] * current[positions[term]];
            }

            var chance = SpecialFunctions.Logistic(logOdds);
            for (var term = 0; term < count; term++)
            {
                gradient[positions[term]] += (labels[row] - chance) * values[term];
                var weighted = chance * (1 - chance) * values[term];
                var line = lower.AsSpan(positions[term] * size, size);
                for (var other = 0; other <= term; other++)
                {
                    line[positions[other]] += weighted * values[other];
                }
            }
        }

        var hessian = Matrix<double>.Build.Dense(size, size, (first, second) =>
            lower[(Math.Max(first, second) * size) + Math.Min(first, second)]
        );
        return (Vector<double>.Build.Dense(gradient), hessian);
    }

    /// <returns>How many of the row's terms are not 0. They are written in the order of their positions.</returns>
    private int WriteTerms(int row, int[] positions, double[] values)
    {
        positions[0] = 0;
        values[0] = 1;
        var count = 1;
        for (var curve = 0; curve < curves.Length; curve++)
        {
            var terms = curves[curve].Terms[steps[(row * curves.Length) + curve]];
            for (var at = 0; at < terms.Length; at++)
            {
                if (terms[at] != 0)
                {
                    positions[count] = starts[curve] + at;
                    values[count] = terms[at];
                    count++;
                }
            }
        }

        return count;
    }
}
