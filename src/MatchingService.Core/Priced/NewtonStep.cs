namespace MatchingService.Core.Priced;

/// <summary>The dual's quadratic model at one point, and the step that minimises it without taking a premium through 0.</summary>
internal sealed class NewtonStep
{
    private const int MostProducts = 40;
    private const int MostPasses = 4;
    private const double LongestLeap = 8;

    /// <summary>The curvature is approximate, so solving more finely than this gains nothing.</summary>
    private const double Accuracy = 0.1;

    private readonly Market market;
    private readonly Band band;
    private readonly double[] premiums;
    private readonly int[] sides;
    private readonly double[] pull;
    private readonly double mobility;

    public NewtonStep(Market market, Band band, double[] premiums)
    {
        (this.market, this.band, this.premiums) = (market, band, premiums);
        var (goal, level) = (band.Goal, band.Level(premiums));
        (sides, pull, Misses, mobility) = (
            new int[premiums.Length],
            new double[premiums.Length],
            new double[premiums.Length],
            band.Mobility(level)
        );
        foreach (var recipient in goal.Members)
        {
            if (
                (sides[recipient] = band.Side(recipient, premiums[recipient], market.Weights, level))
                is not 0
                    and var side
            )
            {
                pull[recipient] = band.Pull(recipient, side);
                Misses[recipient] =
                    goal.Normalized(recipient, market.Weights)
                    + band.Slack(recipient, premiums[recipient])
                    - band.Target(recipient, side, level);
            }
        }

        Gradient = Vectors.Of(premiums.Length, recipient => Misses[recipient] * goal.Owed[recipient]);
    }

    /// <summary>How far each s_v is above where its premium should hold it.</summary>
    public double[] Misses { get; }

    public double[] Gradient { get; }

    /// <param name="strides">How far each premium may move where the model is flat.</param>
    public double[] Solve(double[] strides)
    {
        var count = premiums.Length;
        var damping = Vectors.Of(count, recipient =>
            band.Goal.Owed[recipient]
            * (
                band.SlackSlope(recipient, premiums[recipient])
                + ((Math.Abs(Misses[recipient]) + 1e-6) / strides[recipient])
            )
        );
        var inverse = Vectors.Of(count, recipient =>
            sides[recipient] == 0
                ? 0
                : 1
                    / (
                        Math.Max(0, market.Diagonal[recipient])
                        + damping[recipient]
                        + (mobility * pull[recipient] * pull[recipient])
                    )
        );
        var cautious = Vectors.Of(count, recipient => -Gradient[recipient] * inverse[recipient]);
        var goodEnough = Accuracy * Accuracy * RelativeSize(Gradient, inverse);
        var step = new double[count];
        for (var pass = 0; pass < MostPasses; pass++)
        {
            ConjugateGradients(step, damping, inverse, goodEnough);
            if (!StopAtZero(step, inverse))
            {
                break;
            }
        }

        if (Vectors.Dot(step, Gradient) < 0)
        {
            return step;
        }

        StopAtZero(cautious, inverse);
        return cautious;
    }

    /// <summary>A secant step that continues the way from an earlier point, or null where the slope along it has mostly gone.</summary>
    public double[]? LeapFrom(NewtonStep earlier)
    {
        var way = Vectors.Of(premiums.Length, recipient => premiums[recipient] - earlier.premiums[recipient]);
        var (slopeThen, slopeNow) = (Vectors.Dot(way, earlier.Gradient), Vectors.Dot(way, Gradient));
        if (slopeThen >= 0 || slopeNow > 0.6 * slopeThen)
        {
            return null;
        }

        var length = slopeNow / Math.Min(slopeThen - slopeNow, slopeNow / LongestLeap);
        var leap = Vectors.Of(way.Length, recipient => sides[recipient] == 0 ? 0 : length * way[recipient]);
        StopAtZero(leap, inverse: new double[leap.Length]);
        return Vectors.Dot(leap, Gradient) < 0 ? leap : null;
    }

    private bool StopAtZero(double[] step, double[] inverse)
    {
        var stopped = false;
        for (var recipient = 0; recipient < step.Length; recipient++)
        {
            if ((premiums[recipient] + step[recipient]) * sides[recipient] < 0 && !band.IsEquation(recipient))
            {
                (step[recipient], inverse[recipient], stopped) = (-premiums[recipient], 0, true);
            }
        }

        return stopped;
    }

    /// <summary>Improves the step in the premiums whose preconditioner <paramref name="inverse"/> is not 0.</summary>
    private void ConjugateGradients(double[] step, double[] damping, double[] inverse, double goodEnough)
    {
        var residual = Array.TrueForAll(step, move => move == 0) ? new double[step.Length] : Multiply(step, damping);
        Vectors.AddScaled(residual, 1, Gradient);
        var (direction, previous) = (new double[step.Length], 1.0);
        for (var round = 0; round < MostProducts && RelativeSize(residual, inverse) > goodEnough; round++)
        {
            var size = 0.0;
            for (var recipient = 0; recipient < step.Length; recipient++)
            {
                size += residual[recipient] * residual[recipient] * inverse[recipient];
            }

            for (var recipient = 0; recipient < step.Length; recipient++)
            {
                direction[recipient] =
                    (direction[recipient] * size / previous) - (residual[recipient] * inverse[recipient]);
            }

            var product = Multiply(direction, damping);
            var bend = Vectors.Dot(direction, product);
            if (!(bend > 0))
            {
                return;
            }

            Vectors.AddScaled(step, size / bend, direction);
            Vectors.AddScaled(residual, size / bend, product);
            previous = size;
        }
    }

    /// <summary>A squared norm in normalized weight, so that a small recipient counts as much as a large one.</summary>
    private double RelativeSize(double[] residual, double[] inverse)
    {
        var (owed, size) = (band.Goal.Owed, 0.0);
        for (var recipient = 0; recipient < residual.Length; recipient++)
        {
            size +=
                inverse[recipient] > 0
                    ? residual[recipient] * residual[recipient] / (owed[recipient] * owed[recipient])
                    : 0;
        }

        return size;
    }

    private double[] Multiply(double[] vector, double[] damping)
    {
        var product = market.Response(vector);
        var levelChange = mobility * Vectors.Dot(pull, vector);
        for (var recipient = 0; recipient < product.Length; recipient++)
        {
            product[recipient] += (damping[recipient] * vector[recipient]) + (levelChange * pull[recipient]);
        }

        return product;
    }
}
