using MatchingService.Core.Priced;

namespace MatchingService.Core.Tests.Priced;

public class ContestTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(40)]
    [InlineData(10_000)]
    public void The_odds_agree_with_a_sum_over_every_set_of_open_options(double spread)
    {
        double[] forecasts = [0, 0.001, 0.1, 0.5, 0.9, 0.999, 1];
        var (random, contest) = (new Random(1), new Contest(capacity: 8));
        for (var round = 0; round < 300; round++)
        {
            var odds = new Odds[random.Next(1, 9)];
            for (var option = 0; option < odds.Length; option++)
            {
                (contest.Score[option], contest.Probability[option]) = (
                    spread * (random.NextDouble() - 0.5),
                    forecasts[random.Next(forecasts.Length)]
                );
            }

            var value = contest.Run(odds);

            var (expectedValue, expectedOdds) = Enumerate(
                contest.Score[..odds.Length],
                contest.Probability[..odds.Length]
            );
            Assert.Equal(expectedValue, value, 2e-4);
            for (var option = 0; option < odds.Length; option++)
            {
                Assert.Equal(expectedOdds[option].Chance, odds[option].Chance, 2e-5);
                Assert.Equal(expectedOdds[option].Rivalry, odds[option].Rivalry, 1e-4);
                Assert.True(
                    option == odds.Length - 1 || Math.Abs(expectedOdds[option].WithLast - odds[option].WithLast) < 1e-4
                );
            }
        }
    }

    [Fact]
    public void Hundreds_of_tied_options_share_the_win_equally()
    {
        var (contest, odds) = (new Contest(capacity: 400), new Odds[400]);
        Array.Fill(contest.Probability, 0.9);

        contest.Run(odds);

        Assert.All(odds, option => Assert.Equal(1.0 / 400, option.Chance, 1e-8));
    }

    private static (double Value, Odds[] Odds) Enumerate(double[] scores, double[] probability)
    {
        var (value, odds) = (0.0, new Odds[scores.Length]);
        foreach (var (open, chance) in Problems.Outcomes(probability).Where(outcome => outcome.Open != 0))
        {
            var best = scores.Where((_, option) => (open >> option & 1) == 1).Max();
            var rates = scores
                .Select((score, option) => (open >> option & 1) == 1 ? Math.Exp(score - best) : 0)
                .ToArray();
            var shares = rates.Select(rate => rate / rates.Sum()).ToArray();
            value += chance * (best + Math.Log(rates.Sum()));
            odds =
            [
                .. odds.Zip(shares, (sum, share) =>
                    new Odds(
                        sum.Chance + (chance * share),
                        sum.Rivalry + (chance * share * (1 - share)),
                        sum.WithLast + (chance * share * shares[^1])
                    )
                ),
            ];
        }

        return (value, odds);
    }
}
