using MatchingService.Simulation.Hidden;

namespace MatchingService.Simulation.Tests.Hidden;

public class WorldTests
{
    private static readonly World Small = World.Generate(new() { Donors = 3_000, NewSiteDay = 35 });

    private static IEnumerable<int> Reached =>
        Enumerable.Range(0, Small.Donors.Count).Where(donor => Small.OpenSites(donor, 0).Any());

    [Fact]
    public void Rand_has_none_of_the_gain_and_perfect_knowledge_has_all_of_it()
    {
        var best = GainTally.Sum(Reached.Select(donor => Small.Gain(donor, Small.BestSite(donor, 0), day: 0)));

        Assert.Equal(1, best.Share, tolerance: 1e-9);
        Assert.Equal(0, (best with { Chosen = best.Rand }).Share);
    }

    [Theory]
    [InlineData(1 / 3.0)]
    [InlineData(3)]
    public void The_nearest_bank_draws_at_the_booking_rate_times_the_starter_models(double rate)
    {
        var world = World.Generate(Small.Options with { BookingRate = rate, Loyalty = 1 });

        Assert.Equal(
            rate,
            Reached.Average(donor => world.Chance(donor, Nearest(donor, 0))) / 0.0343,
            tolerance: 0.02 * rate
        );
    }

    [Fact]
    public void The_usual_site_is_often_not_the_nearest_and_little_worse_than_the_best()
    {
        var best = Reached.Sum(donor => Small.Chance(donor, Small.BestSite(donor, 0)));

        Assert.InRange(Reached.Average(donor => Small.UsualSite(donor) == Nearest(donor, 0) ? 1.0 : 0), 0.15, 0.6);
        Assert.InRange(best / Reached.Sum(donor => Small.Chance(donor, Small.UsualSite(donor))), 1.01, 1.15);
    }

    [Fact]
    public void The_new_site_is_nobodys_until_it_opens_and_then_the_best_for_those_near_it_who_have_no_loyalty()
    {
        var world = World.Generate(Small.Options with { Loyalty = 1 });
        var nearest = Reached.Where(donor => Nearest(donor, 35) == 40).ToList();

        Assert.NotEmpty(nearest);
        Assert.All(nearest, donor =>
            Assert.Equal((false, 40), (world.OpenSites(donor, 34).Contains(40), world.BestSite(donor, 35)))
        );
    }

    private static int Nearest(int donor, int day) =>
        Small.OpenSites(donor, day).MinBy(site => Small.DistanceKm(donor, site));
}
