using MatchingService.Core.Planning;

namespace MatchingService.Core.Priced;

/// <summary>A problem with what its forecasts say of each recipient over all the days ahead.</summary>
internal sealed class Horizon
{
    public Horizon(MatchingProblem problem)
    {
        Problem = problem;
        OpenShare = new double[problem.Graph.RecipientCount];
        for (var day = 0; day < problem.Days; day++)
        {
            var probability = problem.ProbabilityOn(day);
            for (var recipient = 0; recipient < OpenShare.Length; recipient++)
            {
                OpenShare[recipient] += probability[recipient];
            }
        }

        for (var recipient = 0; recipient < OpenShare.Length; recipient++)
        {
            OpenShare[recipient] /= Math.Max(1, problem.Days);
        }
    }

    public MatchingProblem Problem { get; }

    public int Recipients => OpenShare.Length;

    /// <summary>Each recipient's mean p over the days: exactly 1 for always open, and 0 for never.</summary>
    public double[] OpenShare { get; }

    /// <summary>
    /// A softmax whose temperatures grow with the prices. Without that, the dual would be far more sharply curved in a
    /// high price than in the others.
    /// </summary>
    public SoftmaxParameters SoftmaxFor(double[] prices, double sharpness)
    {
        var scales = Vectors.Of(prices.Length, recipient =>
            OpenShare[recipient] > 0 ? Math.Max(1, Math.Abs(prices[recipient]) * OpenShare[recipient]) : 0
        );
        return new SoftmaxParameters(prices, scales, sharpness);
    }

    /// <summary>One τ for all of a planned donor's days.</summary>
    public double Temperature(SoftmaxParameters softmax, int donor)
    {
        var graph = Problem.Graph;
        var temperature = 0.0;
        for (var day = 0; day < (graph.WeightsVaryByDay ? Problem.Days : 1); day++)
        {
            temperature = Math.Max(
                temperature,
                softmax.Temperature(graph.Recipients(donor), graph.Weights(donor, day))
            );
        }

        return temperature;
    }
}
