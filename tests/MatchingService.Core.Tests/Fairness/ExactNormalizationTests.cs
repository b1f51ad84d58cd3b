using MatchingService.Core.Fairness;
using MatchingService.Core.Tests.Planning;

namespace MatchingService.Core.Tests.Fairness;

public class ExactNormalizationTests
{
    [Fact]
    public void It_equals_rand_averaged_over_every_outcome()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var problem = SmallProblems.Draw(seed, seed % 2 == 0 ? Timing.Fixed : Timing.Flexible, days: 4);
            var expected = new double[3];
            foreach (var (open, chance) in SmallProblems.Outcomes(problem))
            {
                for (var donor = 0; donor < problem.Graph.DonorCount; donor++)
                {
                    for (var day = problem.FirstDay[donor]; day < problem.Days; )
                    {
                        var edges = problem
                            .Graph.Recipients(donor)
                            .ToArray()
                            .Zip(problem.Graph.Weights(donor, day).ToArray())
                            .Where(edge => open[(day * 3) + edge.First] == 1)
                            .ToList();
                        edges.ForEach(edge => expected[edge.First] += chance * edge.Second / edges.Count);
                        day += edges.Count > 0 || problem.Timing == Timing.Fixed ? problem.K : 1;
                    }
                }
            }

            Assert.Equal(expected, problem.Normalization, (left, right) => Math.Abs(left - right) < 1e-12);
        }
    }

    [Fact]
    public void It_stays_exact_for_a_donor_with_hundreds_of_uncertain_recipients()
    {
        var problem = SmallProblems.OneDay([.. Enumerable.Repeat(0.01, 400)], [.. Enumerable.Repeat(1.0, 400)]);

        Assert.All(problem.Normalization, value => Assert.Equal((1 - Math.Pow(0.99, 400)) / 400, value, 1e-11));
    }

    [Fact]
    public void A_sampled_donor_counts_for_all_whom_they_stand_for()
    {
        var problem = SmallProblems.OneDay([1, 1], [0.2, 0.4], [0.6, 0.8]) with { Multiplicity = [10, 1] };

        Assert.Equal([1.3, 2.4], Normalization.Exact(problem), (left, right) => Math.Abs(left - right) < 1e-12);
    }
}
