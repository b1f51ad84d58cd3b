using MatchingService.Simulation.Hidden;

namespace MatchingService.Simulation.Tests.Hidden;

public class HiddenCityTests
{
    private static readonly HiddenCity Small = HiddenCity.Generate(
        new()
        {
            Donors = 2_000,
            Sites = 10,
            NewSiteDay = 35,
        }
    );

    private static IEnumerable<int> Reached =>
        Enumerable.Range(0, Small.Donors.Count).Where(donor => Small.OpenSites(donor, 0).Any());

    [Fact]
    public void Rand_has_the_mean_rate_and_none_of_the_gain_and_perfect_knowledge_has_all_of_it()
    {
        var best = GainTally.Sum(Reached.Select(donor => Small.Gain(donor, Small.BestSite(donor, 0), day: 0)));

        Assert.Equal(0.034, best.Rand / Reached.Count(), tolerance: 1e-4);
        Assert.Equal(1, best.Share, tolerance: 1e-9);
        Assert.Equal(0, (best with { Chosen = best.Rand }).Share);
    }

    [Fact]
    public void Actions_come_at_the_true_chance_and_within_a_week()
    {
        var delays = Reached
            .SelectMany(donor => Enumerable.Range(0, 20).Select(day => Small.ActionDelay(donor, site: 0, day)))
            .OfType<int>()
            .ToList();
        var expected = 20 * Reached.Sum(donor => Small.Chance(donor, site: 0));

        Assert.Equal(expected, delays.Count, tolerance: 3 * Math.Sqrt(expected));
        Assert.Equal(Enumerable.Range(0, 7), delays.Distinct().Order());
    }

    [Fact]
    public void The_new_site_is_nobodys_until_it_opens_and_then_the_best_for_those_nearest_to_it()
    {
        var nearest = Reached
            .Where(donor => Small.OpenSites(donor, 35).MinBy(site => Small.DistanceKm(donor, site)) == 10)
            .ToList();

        Assert.NotEmpty(nearest);
        Assert.All(nearest, donor =>
            Assert.Equal((false, 10), (Small.OpenSites(donor, 34).Contains(10), Small.BestSite(donor, 35)))
        );
    }
}
