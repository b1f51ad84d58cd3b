using MatchingService.Core.Fairness;
using MatchingService.Core.Planning.Priced.Dual;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Planning.Priced.Need;

/// <summary>A sample is planned as a large problem is: its later days share their prices.</summary>
public class LargePlanTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Shared_prices_send_within_a_percent_of_the_optimum(bool flexible)
    {
        var city = City(flexible);

        var played = new PlayedPeriod(city, new PolicySpec(PolicyName.Priced, 0), isLarge: true);

        Assert.All(played.Reports, report => Assert.Equal(PlanStatus.Optimal, report.Status));
        Assert.InRange(played.Value / NeedOptimum.Of(city, played.SlotsOrFilled), 0.99, 1 + 1e-9);
        Assert.True(played.Reports[0].Bound >= NeedOptimum.Of(city, city.Calendar.Room));
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void A_plan_that_is_cut_short_meets_gamma_and_gives_up_weight(bool flexible, bool isLarge)
    {
        var problem = City(flexible).Problem;
        problem = problem with
        {
            Normalization = CappedRand.Weights(problem),
            Multiplicity = isLarge ? Vectors.Of(problem.Graph.DonorCount, _ => 1) : null,
        };
        PlanReport Within(double seconds) =>
            problem.Plan(0.9, options: new PlanOptions { TimeLimit = TimeSpan.FromSeconds(seconds) }).Report;
        var whole = Within(60);

        foreach (var seconds in new[] { 0, 0.0001 })
        {
            var cut = Within(seconds);

            Assert.Equal(0, cut.WorstViolation);
            Assert.InRange(cut.Objective / whole.Objective, 0.97, 0.9999);
            Assert.Equal(cut.Prices, Within(seconds).Prices);
        }
    }

    private static NeedCase City(bool flexible) =>
        new NeedCity(Seed: 61)
        {
            Donors = 400,
            Days = 7,
            K = 3,
            VisitDays = 3,
            SlotShare = 0.9,
            Timing = flexible ? Timing.Flexible : Timing.Fixed,
        }.Build();
}
