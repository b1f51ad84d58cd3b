using System.Numerics;
using MatchingService.Core.Fairness;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Tests.Planning.Priced;

namespace MatchingService.Core.Tests.Fairness;

public class NormalizationTests
{
    [Fact]
    public void It_equals_the_sum_over_every_availability_outcome()
    {
        foreach (var problem in Enumerable.Range(0, 300).Select(Problems.Tiny))
        {
            var expected = new double[problem.Graph.RecipientCount];
            for (var donor = 0; donor < problem.Graph.DonorCount; donor++)
            {
                AddEveryHistory(problem, donor, problem.FirstDay[donor], 1, expected);
            }

            Assert.Equal(expected, Normalization.Exact(problem), (left, right) => Math.Abs(left - right) < 1e-12);
        }
    }

    [Theory]
    [InlineData(65, 0.9)]
    [InlineData(700, 0.01)]
    public void It_stays_exact_at_a_high_degree(int degree, double probability)
    {
        var problem = Problems.Of(1, degree, (_, _, _) => 1, probability: (_, _) => probability);

        Assert.All(problem.Normalization, share =>
            Assert.Equal((1 - Math.Pow(1 - probability, degree)) / degree, share, 1e-11)
        );
    }

    [Fact]
    public void A_sampled_donor_counts_as_many_times_as_its_multiplicity() =>
        Assert.Equal(
            [1.5, 3],
            Normalization.Exact(Problems.Of(1, 2, (_, recipient, _) => 1 + recipient) with { Multiplicity = [3] })
        );

    private static void AddEveryHistory(MatchingProblem problem, int donor, int day, double reached, double[] received)
    {
        if (day >= problem.Days)
        {
            return;
        }

        var noneOpen = 0.0;
        foreach (var (open, chance) in problem.Outcomes(donor, day))
        {
            noneOpen += open == 0 ? chance : 0;
            foreach (
                var edge in Enumerable.Range(0, problem.Graph.Degree(donor)).Where(edge => (open >> edge & 1) == 1)
            )
            {
                received[problem.Graph.Recipients(donor)[edge]] +=
                    reached * chance * problem.Graph.Weights(donor, day)[edge] / BitOperations.PopCount((uint)open);
            }
        }

        AddEveryHistory(problem, donor, day + problem.K, reached * (1 - noneOpen), received);
        AddEveryHistory(problem, donor, day + problem.DayStep, reached * noneOpen, received);
    }
}
