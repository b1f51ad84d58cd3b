using MatchingService.Core.Planning.Priced.Dual;

namespace MatchingService.Core.Tests.Planning.Priced.Dual;

public class ChoiceProbabilitiesTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(40)]
    [InlineData(10_000)]
    public void The_moments_agree_with_a_sum_over_every_set_of_open_options(double spread)
    {
        double[] forecasts = [0, 0.001, 0.1, 0.5, 0.9, 0.999, 1];
        var (random, choice) = (new Random(1), new ChoiceProbabilities(capacity: 8));
        for (var round = 0; round < 300; round++)
        {
            var moments = new ChoiceMoments[random.Next(1, 9)];
            for (var option = 0; option < moments.Length; option++)
            {
                (choice.Score[option], choice.Probability[option]) = (
                    spread * (random.NextDouble() - 0.5),
                    forecasts[random.Next(forecasts.Length)]
                );
            }

            var value = choice.Compute(moments);

            var (expectedValue, expectedMoments) = Enumerate(
                choice.Score[..moments.Length],
                choice.Probability[..moments.Length]
            );
            Assert.Equal(expectedValue, value, 2e-4);
            for (var option = 0; option < moments.Length; option++)
            {
                Assert.Equal(expectedMoments[option].Chance, moments[option].Chance, 2e-5);
                Assert.Equal(expectedMoments[option].OwnSlope, moments[option].OwnSlope, 1e-4);
                Assert.True(
                    option == moments.Length - 1
                        || Math.Abs(expectedMoments[option].CrossSlope - moments[option].CrossSlope) < 1e-4
                );
            }
        }
    }

    [Fact]
    public void Hundreds_of_tied_options_are_equally_likely()
    {
        var (choice, moments) = (new ChoiceProbabilities(capacity: 400), new ChoiceMoments[400]);
        Array.Fill(choice.Probability, 0.9);

        choice.Compute(moments);

        Assert.All(moments, option => Assert.Equal(1.0 / 400, option.Chance, 1e-8));
    }

    private static (double Value, ChoiceMoments[] Moments) Enumerate(double[] scores, double[] probability)
    {
        var (value, moments) = (0.0, new ChoiceMoments[scores.Length]);
        foreach (var (open, chance) in Problems.Outcomes(probability).Where(outcome => outcome.Open != 0))
        {
            var best = scores.Where((_, option) => (open >> option & 1) == 1).Max();
            var rates = scores
                .Select((score, option) => (open >> option & 1) == 1 ? Math.Exp(score - best) : 0)
                .ToArray();
            var shares = rates.Select(rate => rate / rates.Sum()).ToArray();
            value += chance * (best + Math.Log(rates.Sum()));
            moments =
            [
                .. moments.Zip(shares, (sum, share) =>
                    new ChoiceMoments(
                        sum.Chance + (chance * share),
                        sum.OwnSlope + (chance * share * (1 - share)),
                        sum.CrossSlope + (chance * share * shares[^1])
                    )
                ),
            ];
        }

        return (value, moments);
    }
}
