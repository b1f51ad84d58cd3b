using MatchingService.Core.Capacity;
using MatchingService.Core.Day;
using MatchingService.Core.Fairness;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Policies;

public class UsualTests
{
    [Theory]
    [InlineData(null, "", null)]
    [InlineData(null, "- -", null)]
    [InlineData("h", "a a", "h")]
    [InlineData(null, "a a b", "a")]
    [InlineData(null, "a b b a - -", "a")]
    [InlineData(null, "b a a b c", "b")]
    [InlineData(null, "a a a b c b", "a")]
    public void The_usual_site_is_the_home_or_else_where_they_gave_most_and_last(
        string? home,
        string log,
        string? usual
    ) =>
        Assert.Equal(
            usual,
            UsualSite.Of(
                home,
                [.. log.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(at => at == "-" ? null : at)]
            )
        );

    [Theory]
    [InlineData(2, new[] { 1.0, 1, 1 }, 2)]
    [InlineData(2, new[] { 1.0, 1, 0 }, 1)]
    [InlineData(UsualSite.None, new[] { 1.0, 1, 1 }, 1)]
    [InlineData(2, new[] { 1.0, 0, 0 }, 0)]
    public void It_picks_the_usual_site_or_else_the_nearest_that_is_open(int usual, double[] open, int expected)
    {
        var chooser = new Chooser([new(new Usual())], SlotCalendar.WithoutSlots(1, open), null, 1, 0);
        var problem = new MatchingProblem
        {
            Graph = DonationGraph.Of(3, [Edges(0.1)]),
            Days = 1,
            K = 1,
            Timing = Timing.Fixed,
            FirstDay = [0],
            UsualSites = [usual],
            Probability = open,
        };

        var day = chooser.Play([new DueDonor(1) { UsualSite = usual }], _ => Edges(0.1));

        Assert.Equal((expected, 1), (day.Invitations.Single().Recipient, day.Invitations.Single().Propensity));
        Assert.Equal(expected, Array.FindIndex(CappedRandMax.OfUsual(problem).Weights, weight => weight > 0));
    }

    [Fact]
    public void Under_a_limit_a_sites_own_donors_go_first_and_the_likeliest_of_them()
    {
        var chooser = new Chooser([new(new Usual())], SlotCalendar.WithoutSlots(1, [1, 1, 1]), DailyLimit: 1, 1, 0);
        double[] weights = [0.3, 0.1, 0.2];

        var day = chooser.Play([new(1), new(2) { UsualSite = 2 }, new(3) { UsualSite = 2 }], donor =>
            Edges(weights[donor])
        );

        Assert.Equal(2, day.Invitations.Single().Donor);
    }

    private static DonorEdges Edges(double weight) =>
        new((int[])[0, 1, 2], (double[])[2 * weight, weight, weight], (double[])[5, 1, 9]);
}
