using MatchingService.Core.Capacity;
using MatchingService.Core.Fairness;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Core.Tests.Planning.Priced.Need;

public class NeedFairnessTests
{
    [Theory]
    [InlineData(51, 1)]
    [InlineData(52, 3)]
    public void Gamma_is_reached_among_the_recipients_that_are_not_full(int seed, int visitDays)
    {
        var city = new NeedCity(seed)
        {
            Donors = 3000,
            Days = 6,
            K = 3,
            VisitDays = visitDays,
            SlotShare = 0.9,
        }.Build();

        var fair = new PlayedPeriod(city, new PolicySpec(PolicyName.Priced, 0.8));
        var unfair = new PlayedPeriod(city, new PolicySpec(PolicyName.Priced, 0));

        var full = Enumerable.Range(0, 8).Count(recipient => fair.FilledShare(recipient) >= 0.98);
        Assert.InRange(full, 1, 6);
        Assert.InRange(fair.Assessed.Value.Proportionality, 0.79, 1);
        Assert.InRange(unfair.Assessed.Value.Proportionality, 0, 0.7);
    }

    [Theory]
    [InlineData(false, 3)]
    [InlineData(false, 20)]
    [InlineData(true, 8)]
    public void Under_a_floor_of_1_a_drive_fills_though_a_site_is_nearer_to_every_donor(bool flexible, double slots)
    {
        var city = DriveAndSite(flexible ? Timing.Flexible : Timing.Fixed, slots);
        double Filled(PolicySpec spec) => new PlayedPeriod(city, spec).FilledShare(1);

        Assert.Equal(1, Filled(new PolicySpec(PolicyName.Rand)));
        Assert.Equal(0, Filled(new PolicySpec(PolicyName.Max)));
        Assert.InRange(Filled(new PolicySpec(PolicyName.Priced, 1, Fairness: FairnessMode.Floor)), 0.95, 1);
    }

    [Fact]
    public void A_drive_is_owed_its_slots_once_however_many_days_it_stays_empty()
    {
        var played = new PlayedPeriod(DriveAndSite(Timing.Fixed, slots: 3), new PolicySpec(PolicyName.Max));

        Assert.Equal(3, played.Owed[1], 1e-9);
    }

    [Fact]
    public void A_recipient_that_the_report_will_call_full_does_not_put_gamma_out_of_reach()
    {
        // It is the period's last day. Recipient 0 is far ahead, and has filled all of its dates but two. One closes
        // today and is nearly full. The other is the next period's to fill, and is too large for today's donors.
        var calendar = new SlotCalendar
        {
            Recipients = 3,
            Days = 1,
            VisitDays = 2,
            Chance = [1, 1, 1, 1, 1, 1],
            Room = [0.1, 50, 50, 50, 50, 50],
        };
        var problem = Problems.Of(100, 3, (_, _, _) => 0.05, days: 1).WithCalendar(calendar) with
        {
            HeadStart = [200, 100, 100],
            Normalization = [100, 100, 100],
            LostSlots = [0, 50, 50],
        };

        Assert.Equal(PlanStatus.Optimal, (problem with { SettledSlots = [200, 100, 100] }).Plan(0.8).Report.Status);
        Assert.Equal(PlanStatus.Unreachable, problem.Plan(0.8).Report.Status);
    }

    [Fact]
    public void Priority_cannot_make_a_recipient_owed_more_than_its_slots()
    {
        var problem = DriveAndSite(Timing.Fixed, slots: 3).Problem with { Normalization = [40, 40] };

        Assert.Equal([40, 3], problem.WithOwedWithinSlots().Normalization);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void What_a_recipient_is_owed_is_what_rand_sends_it_on_average(bool flexible)
    {
        var city = new NeedCity(Seed: 9)
        {
            Donors = 2400,
            Days = 6,
            K = 3,
            VisitDays = 2,
            SlotShare = 0.9,
            Timing = flexible ? Timing.Flexible : Timing.Fixed,
        }.Build();

        var plays = Enumerable
            .Range(0, 12)
            .Select(seed => new PlayedPeriod(city, new PolicySpec(PolicyName.Rand), (ulong)seed))
            .ToList();

        foreach (var (recipient, ahead) in CappedRand.Weights(city.Problem).Index())
        {
            var sent = plays.Average(play => play.Weights[recipient]);
            Assert.Equal(sent, ahead, 0.05 * sent);
            Assert.Equal(sent, plays.Average(play => play.Owed[recipient]), 0.05 * sent);
        }
    }

    /// <summary>
    /// Recipient 0 is always open and has no slots. Recipient 1 opens on the date that day 8 is the last to name.
    /// </summary>
    private static NeedCase DriveAndSite(Timing timing, double slots)
    {
        var random = new Random(1);
        var keenness = Enumerable.Range(0, 1500).Select(_ => 0.02 * random.Next(1, 5)).ToArray();
        var problem = Problems.Of(
            keenness.Length,
            2,
            (donor, recipient, _) => keenness[donor] * (recipient == 0 ? 1 : 0.7),
            days: 14,
            k: 7,
            timing
        );
        var cells = Enumerable.Range(0, 2 * 20).ToArray();
        var calendar = new SlotCalendar
        {
            Recipients = 2,
            Days = 14,
            VisitDays = 7,
            Chance = Array.ConvertAll(cells, at => at % 2 == 0 || at / 2 == 8 ? 1.0 : 0),
            Room = Array.ConvertAll(cells, at => at % 2 == 0 ? double.PositiveInfinity : slots),
        };
        return new NeedCase(problem.WithCalendar(calendar), calendar);
    }
}
