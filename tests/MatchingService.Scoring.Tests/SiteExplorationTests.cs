using MatchingService.Core.Learning;
using MatchingService.Core.Policies;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Learning;

namespace MatchingService.Scoring.Tests;

public class SiteExplorationTests
{
    [Theory]
    [InlineData(7, false, true)]
    [InlineData(70, false, false)]
    [InlineData(7, true, false)]
    public void A_site_that_looks_a_little_worse_is_tried_only_while_it_is_new_and_will_stay(
        int triedDays,
        bool isEvent,
        bool isTried
    )
    {
        var effects = SiteResponse.Fit([], []).Effects with { Actions = 1_016 };
        RecipientFacts[] sites =
        [
            new()
            {
                IsEvent = isEvent,
                Record = new SiteRecord(1_000, 1_000, 4) { TriedDays = 105 },
            },
            new()
            {
                IsEvent = isEvent,
                Record = new SiteRecord(16, 20, 4) { TriedDays = triedDays },
            },
        ];
        var policy = SiteExploration.Policy(effects, sites, seed: 1, day: 0);

        var draws = new Draws(1, 1, 0);
        var choice = policy.Choose(new DonorDay(DonorDay.Unplanned, 0, [0, 1], [0.03, 0.025], [true, true]), ref draws);

        Assert.Equal(new Choice(isTried ? 1 : 0, Propensity: 1), choice);
    }
}
