using MatchingService.Core.Capacity;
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

    [Theory]
    [InlineData(0, false)]
    [InlineData(7, true)]
    public void A_bank_is_filled_past_the_band_only_once_it_has_no_way_back(double headStart, bool isFilled)
    {
        // Every donor prefers bank 0, whose slots hold far more than it is owed.
        var calendar = SlotCalendar.WithoutSlots(days: 2, [1, 1, 1, 1]) with { Room = [4, 100, 4, 100] };
        var problem = Problems
            .Of(300, 2, (_, bank, _) => bank == 0 ? 0.05 : 0.04, days: 2, k: 1)
            .WithCalendar(calendar) with
        {
            Multiplicity = Vectors.Of(300, _ => 1),
            HeadStart = [headStart, 0],
            Normalization = [2, 22],
        };

        var report = problem.Plan(0.8).Report;

        Assert.Equal(PlanStatus.Optimal, report.Status);
        Assert.InRange(report.ExpectedWeights[0] - headStart, isFilled ? 7.9 : 1, isFilled ? 8.1 : 3);
    }

    [Fact]
    public void Under_flexible_timing_a_small_bank_keeps_its_margin_though_a_higher_level_gives_more()
    {
        // Bank 1 has ten donors of its own, and can reach 0.88 of its share. With no margin, the plan expects 0.815.
        var problem = Problems.Of(
            1000,
            3,
            (donor, bank, _) => (donor < 10) == (bank == 1) ? (bank == 2 ? 0.04 : 0.05) : double.NaN,
            days: 2,
            k: 2,
            Timing.Flexible
        ) with
        {
            FirstDay = new int[1000],
            Multiplicity = Vectors.Of(1000, _ => 1),
            Normalization = [24.75, 0.5 / 0.88, 19.8],
            Margin = [0.02, 0.04, 0.02],
        };

        var report = problem.Plan(0.8).Report;

        Assert.Equal(PlanStatus.Optimal, report.Status);
        Assert.InRange(problem.Fairness(report.ExpectedWeights), 0.84, 0.87);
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
