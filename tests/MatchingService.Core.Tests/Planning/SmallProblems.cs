using MatchingService.Core.Fairness;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning.Problem;

namespace MatchingService.Core.Tests.Planning;

/// <summary>
/// Seeded problems with the awkward cases mixed in: ties, zero weights, lone donors, closed days and weights that
/// change by day.
/// </summary>
internal static class SmallProblems
{
    public static MatchingProblem Draw(int seed, Timing timing, int donors = 6, int recipients = 3, int days = 6)
    {
        var random = new Random(seed);
        var edges = Enumerable
            .Range(0, donors)
            .Select(donor =>
                Enumerable
                    .Range(0, recipients)
                    .Where(_ => donor == 0 || random.NextDouble() < 0.7)
                    .OrderBy(_ => random.Next())
                    .ToArray()
            )
            .ToArray();
        var weightDays = seed % 3 == 0 ? days : 1;
        var weights = Enumerable
            .Range(0, weightDays * edges.Sum(list => list.Length))
            .Select(_ => seed % 4 == 0 ? random.Next(4) / 50.0 : 0.01 + (0.07 * random.NextDouble()));
        return Build(
            edges,
            recipients,
            [.. weights],
            weightDays,
            new MatchingProblem
            {
                Graph = null,
                Days = days,
                K = random.Next(1, 4),
                Timing = timing,
                FirstDay = [.. edges.Select((_, donor) => donor == 0 ? 0 : random.Next(Math.Min(days, 3) + 1))],
                Probability = random.GetItems<double>([0, 0.1, 0.5, 0.9, 1, 1], days * recipients),
            }
        );
    }

    /// <summary>One day on which every donor has an edge to every recipient.</summary>
    public static MatchingProblem OneDay(double[] probability, params double[][] weightsByDonor) =>
        Build(
            [.. weightsByDonor.Select(_ => Enumerable.Range(0, probability.Length).ToArray())],
            probability.Length,
            [.. weightsByDonor.SelectMany(weights => weights)],
            weightDays: 1,
            new MatchingProblem
            {
                Graph = null,
                Days = 1,
                K = 1,
                Timing = Timing.Fixed,
                FirstDay = new int[weightsByDonor.Length],
                Probability = probability,
            }
        );

    /// <summary>Every way that availability can turn out, with its chance.</summary>
    public static List<(double[] Open, double Chance)> Outcomes(MatchingProblem problem) =>
        problem.Probability.Aggregate(new List<(double[] Open, double Chance)> { ([], 1) }, (outcomes, p) =>
            [
                .. outcomes
                    .SelectMany(outcome =>
                        new (double[] Open, double Chance)[]
                        {
                            ([.. outcome.Open, 1], outcome.Chance * p),
                            ([.. outcome.Open, 0], outcome.Chance * (1 - p)),
                        }
                    )
                    .Where(outcome => outcome.Chance > 0),
            ]
        );

    private static MatchingProblem Build(
        int[][] edges,
        int recipients,
        double[] weights,
        int weightDays,
        MatchingProblem rest
    )
    {
        int[] edgeStart =
        [
            .. Enumerable.Range(0, edges.Length + 1).Select(donor => edges.Take(donor).Sum(list => list.Length)),
        ];
        var problem = rest with
        {
            Graph = new DonationGraph(recipients, edgeStart, [.. edges.SelectMany(list => list)], weights, weightDays),
        };
        return problem with { Normalization = Normalization.Exact(problem) };
    }
}
