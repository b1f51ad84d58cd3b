using MatchingService.Core.Learning;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Learning;

public class ExploringMaxTests
{
    private static readonly SiteBelief[] Sites = [new(1, 0.05), new(1, 0.5), new(1, 0.05), new(9, 0.05), new(1, 0.3)];
    private static readonly int[] Recipients = [0, 1, 2, 3, 4];
    private static readonly bool[] Open = [true, true, true, false, true];

    [Theory]
    [InlineData(0.05, 0.035, 0.035, 0.05, 0.045)]
    [InlineData(0.0, 0.0, 0.0, 0.0, 0.0)]
    public void Each_propensity_is_how_often_that_choice_is_made(params double[] weights)
    {
        var choices = Choices(weights);

        Assert.All(choices.GroupBy(choice => choice.Edge), same =>
            Assert.Equal(
                Assert.Single(same.Distinct()).Propensity.Value,
                (double)same.Count() / choices.Count,
                tolerance: 0.012
            )
        );
    }

    [Fact]
    public void A_site_in_doubt_is_tried_and_one_that_is_known_to_be_worse_or_is_closed_is_not()
    {
        var tries = Choices([0.05, 0.035, 0.035, 0.05, 0.001]).CountBy(choice => choice.Edge).ToDictionary();

        Assert.Equal([0, 1], tries.Keys.Order());
        Assert.InRange(tries[1], 3_000, 7_000);
    }

    [Theory]
    [InlineData(0.04, 0.02, 0.6, 0)]
    [InlineData(0.04, 0.02, 0.4, 1)]
    // The first site has four times the odds, but only twice the weight.
    [InlineData(0.667, 0.333, 0.4, 0)]
    public void Doubt_of_loyalty_scales_the_odds_of_the_usual_site(
        double usual,
        double other,
        double factor,
        int chosen
    )
    {
        var policy = new ExploringMax([new(1, 0), new(1, 0)], seed: 1, day: 3, factor);
        var donor = new DonorDay(DonorDay.Unplanned, 0, [0, 1], [usual, other], Open) { UsualSite = 0 };
        var draws = new Draws(seed: 1, 0, day: 3);

        Assert.Equal(new Choice(chosen, 1), policy.Choose(donor, ref draws));
    }

    private static List<Choice> Choices(double[] weights)
    {
        var policy = new ExploringMax(Sites, seed: 1, day: 3);
        return
        [
            .. Enumerable
                .Range(0, 20_000)
                .Select(donor =>
                {
                    var draws = new Draws(seed: 1, (ulong)donor, day: 3);
                    return policy.Choose(new DonorDay(DonorDay.Unplanned, 0, Recipients, weights, Open), ref draws);
                }),
        ];
    }
}
