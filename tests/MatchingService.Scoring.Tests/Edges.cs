using MatchingService.Scoring.Features;

namespace MatchingService.Scoring.Tests;

internal static class Edges
{
    /// <summary>The weights of one edge for each pair of age and distance.</summary>
    public static double[] Weigh(this EdgeScorer scorer, params (float? Age, double Km)[] edges)
    {
        var weights = new double[edges.Length];
        scorer.Score(
            [.. edges.Select(edge => new DonorFacts { Age = edge.Age })],
            [.. Enumerable.Range(0, edges.Length + 1)],
            new int[edges.Length],
            [.. edges.Select(edge => edge.Km)],
            weights
        );
        return weights;
    }

    public static double[] Weigh(this ScoringModel model, params (float? Age, double Km)[] edges) =>
        model.For([new()]).Weigh(edges);

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (first, second) => Math.Abs(first - second) <= 1e-5);
}
