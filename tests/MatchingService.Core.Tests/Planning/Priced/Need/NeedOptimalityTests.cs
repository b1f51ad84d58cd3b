using MatchingService.Core.Capacity;
using MatchingService.Core.Fairness;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Planning.Priced.Need;

public class NeedOptimalityTests
{
    private static readonly PolicySpec Unfair = new(PolicyName.Priced, Gamma: 0);

    [Theory]
    [InlineData(false, 1, false)]
    [InlineData(false, 4, true)]
    [InlineData(true, 3, false)]
    public void What_priced_sends_is_worth_99_percent_of_the_optimum_and_max_is_far_behind(
        bool flexible,
        int visitDays,
        bool stepped
    )
    {
        var city = new NeedCity(Seed: 40 + visitDays)
        {
            Donors = flexible ? 300 : 600,
            Days = flexible ? 4 : 6,
            K = 3,
            Timing = flexible ? Timing.Flexible : Timing.Fixed,
            VisitDays = visitDays,
            Stepped = stepped,
        }.Build();

        var priced = new PlayedPeriod(city, Unfair);
        var max = new PlayedPeriod(city, new PolicySpec(PolicyName.Max));

        var optimum = NeedOptimum.Of(city, priced.SlotsOrFilled);
        Assert.InRange(priced.Value / optimum, 0.99, 1 + 1e-9);
        Assert.InRange(max.Value / optimum, 0.5, 0.95);
        Assert.All(priced.Reports, report => Assert.Equal(PlanStatus.Optimal, report.Status));
        Assert.Contains(priced.Reports[0].SlotPrices, price => price > 0.1);
        Assert.Contains(priced.Reports[0].LimitPrices, price => price > 0.01);
    }

    [Fact]
    public void The_objective_and_the_bound_agree_with_the_linear_program_with_and_without_a_floor()
    {
        foreach (var seed in Enumerable.Range(0, 48))
        {
            var city = new NeedCity(seed)
            {
                Donors = 40,
                Days = 4,
                K = 2,
                Timing = (Timing)(seed % 2),
                VisitDays = 1 + (seed / 2 % 3),
                LimitShare = seed % 5 == 0 ? null : 0.6,
                SlotShare = seed % 7 == 0 ? 100 : 0.8,
                Stepped = seed % 4 < 2,
            }.Build();
            var gamma = seed < 24 ? 0 : 0.7;
            var owed = CappedRand.Weights(city.Problem);

            var report = city.Problem.Plan(gamma, FairnessMode.Floor).Report;

            var optimum = NeedOptimum.Of(city, city.Calendar.Room, [.. owed.Select(amount => gamma * amount)]);
            var story = $"seed {seed}: optimum {optimum}, {report}";
            Assert.True(report.Status == PlanStatus.Optimal, story);
            Assert.True(Math.Abs(report.Objective - optimum) <= 0.002 * optimum, story);
            Assert.True(report.Bound >= optimum * (1 - 1e-6), story);
        }
    }

    [Fact]
    public void With_uncertain_openings_and_caps_down_to_0_the_plan_agrees_with_brute_force()
    {
        double[] slots = [0, 0.005, 0.02, 0.05, double.PositiveInfinity];
        double?[] limits = [null, null, 0, 1, 2];
        var stopped = 0;
        foreach (var seed in Enumerable.Range(0, 200))
        {
            var random = new Random(seed);
            var tiny = Problems.Tiny(seed);
            var calendar = SlotCalendar.WithoutSlots(tiny.Days, tiny.Probability) with
            {
                Room = Array.ConvertAll(tiny.Probability, _ => slots[random.Next(slots.Length)]),
                ShowRate = 0.8,
            };

            // In a third of them, the first recipient collects a product whose stock is at its target.
            DonorValue ValueOf(double value) =>
                DonorValue.Of([
                    .. Enumerable.Range(0, tiny.Graph.RecipientCount).Select(at => (seed % 3) + at == 0 ? 1 : value),
                ]);
            var problem = tiny.WithCalendar(calendar) with
            {
                DailyLimit = limits[random.Next(limits.Length)],
                Value = Array.ConvertAll(tiny.FirstDay, _ => ValueOf(0.5 * random.Next(1, 9))),
            };
            problem = problem with { Normalization = CappedRand.Weights(problem) };
            var gamma = seed % 2 * 0.5;

            var report = problem.Plan(gamma, FairnessMode.Floor).Report;

            var optimum = BruteForce.Optimum(problem.WithOwedWithinSlots(), gamma, FairnessMode.Floor).Value;
            var story = $"seed {seed}: optimum {optimum}, {report}";
            var tolerance = report.Status == PlanStatus.Optimal ? 0.002 : 0.005;
            stopped += report.Status == PlanStatus.Optimal ? 0 : 1;
            Assert.True(Math.Abs(report.Objective - optimum) <= (tolerance * optimum) + 1e-9, story);
            Assert.True(report.Bound >= (optimum * (1 - 1e-6)) - 1e-9, story);
        }

        // The Hessian is approximate where openings are uncertain, so a search can stop short, and then says so.
        Assert.InRange(stopped, 0, 2);
    }

    [Fact]
    public void A_slots_price_lies_between_what_one_more_and_one_fewer_would_change()
    {
        const double Step = 0.1;
        var city = new NeedCity(Seed: 3)
        {
            Donors = 150,
            Days = 2,
            K = 1,
            VisitDays = 2,
            SlotShare = 0.4,
        }.Build();
        var prices = city.Problem.Plan(0).Report.SlotPrices;
        var optimum = NeedOptimum.Of(city, city.Calendar.Room);
        double With(int date, double change) =>
            NeedOptimum.Of(city, [.. city.Calendar.Room.Select((slots, at) => at == date ? slots + change : slots)]);

        var dearest = Enumerable.Range(0, prices.Length).OrderByDescending(at => prices[at]).Take(4).ToList();

        Assert.InRange(prices[dearest[^1]], 0.2, 5);
        Assert.All(dearest, at =>
            Assert.InRange(
                prices[at],
                ((With(at, Step) - optimum) / Step) - 0.03,
                ((optimum - With(at, -Step)) / Step) + 0.03
            )
        );
    }

    [Fact]
    public void A_plan_on_a_sample_still_fills_the_slots_and_the_limit_well()
    {
        var city = new NeedCity(Seed: 8)
        {
            Donors = 6000,
            Days = 6,
            K = 3,
            VisitDays = 2,
            Stepped = true,
        }.Build();

        var sampled = new PlayedPeriod(city, Unfair, sampleEvery: 10);

        Assert.InRange(sampled.Value / city.Problem.Plan(0).Report.Bound, 0.97, 1.005);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Caps_that_nobody_could_reach_change_no_price(bool flexible)
    {
        var problem = Problems.Ring(300, 12, seed: 1, flexible ? Timing.Flexible : Timing.Fixed);
        var roomy = SlotCalendar.WithoutSlots(problem.Days, problem.Probability) with
        {
            Room = Array.ConvertAll(problem.Probability, _ => 1e6),
        };

        var capped = (problem.WithCalendar(roomy) with { DailyLimit = 300 }).Plan(0.9).Report;

        Assert.Equal(problem.Plan(0.9).Report.Prices, capped.Prices, (left, right) => Math.Abs(left - right) < 1e-6);
        Assert.All(capped.SlotPrices.Concat(capped.LimitPrices), price => Assert.Equal(0, price));
    }

    [Fact]
    public void A_date_that_may_be_closed_counts_its_slots_only_when_it_opens()
    {
        // Tomorrow's 100 donors could fill 5 slots. The date has 2, and opens half the time.
        var problem = Problems.Of(100, 1, (_, _, _) => 0.05, days: 2);
        var calendar = new SlotCalendar
        {
            Recipients = 1,
            Days = 2,
            VisitDays = 1,
            Chance = [0, 0.5],
            Room = [2, 2],
        };

        var report = problem.WithCalendar(calendar).Plan(0).Report;

        Assert.Equal(1, report.Objective, 0.002);
        Assert.Equal(1, report.SlotPrices[1], 0.02);
    }
}
