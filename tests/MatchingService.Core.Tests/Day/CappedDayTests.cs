using MatchingService.Core.Capacity;
using MatchingService.Core.Day;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;
using MatchingService.Core.Tests.Planning.Priced;
using MatchingService.Core.Tests.Planning.Priced.Need;

namespace MatchingService.Core.Tests.Day;

public class CappedDayTests
{
    private const double NoSlots = double.PositiveInfinity;

    [Theory]
    [InlineData("rand", false)]
    [InlineData("rand", true)]
    [InlineData("max", true)]
    [InlineData("randmax", false)]
    [InlineData("nadaplp", true)]
    [InlineData("nadapopt", false)]
    [InlineData("adaptmatch", false)]
    [InlineData("priced", false)]
    [InlineData("priced", true)]
    public void No_date_is_over_by_more_than_its_last_notification_and_no_day_is_over_its_limit(
        string name,
        bool flexible
    )
    {
        var spec = new PolicySpec(Enum.Parse<PolicyName>(name, ignoreCase: true), 0.3, Alpha.From(1));
        var city = new NeedCity(Seed: 1)
        {
            Donors = 240,
            Days = 6,
            K = 3,
            VisitDays = 2,
            LimitShare = 0.35,
            SlotShare = 0.3,
            Timing = flexible ? Timing.Flexible : Timing.Fixed,
        }.Build();
        var calendar = city.Calendar;

        var played = new PlayedPeriod(city, spec);

        Assert.DoesNotContain(played.Reports, report => report?.Status == PlanStatus.Fallback);
        var dates = played.Notifications.GroupBy(sent => calendar.At(sent.Date, sent.Recipient)).ToList();
        Assert.All(dates, date => Assert.Equal(1, calendar.Chance[date.Key]));
        Assert.All(dates, date =>
            Assert.True(date.SkipLast(1).Sum(sent => sent.Weight * calendar.ShowRate) < calendar.Room[date.Key])
        );
        Assert.Contains(dates, date => played.Filled[date.Key] >= calendar.Room[date.Key]);
        Assert.Equal(city.Problem.DailyLimit, played.Notifications.CountBy(sent => sent.Day).Max(day => day.Value));
    }

    [Fact]
    public void A_donor_who_is_turned_away_gets_their_next_choice_and_no_propensity()
    {
        var admitted = Day(6, _ => [0.5, 0.25], room: [1, 0.5]).Play([new ArmPolicy(new Max())]);

        Assert.Equal([0, 0, 1, 1], admitted.Invitations.Select(invitation => invitation.Recipient));
        Assert.Equal([1, 1, null, null], admitted.Invitations.Select(invitation => invitation.Propensity));
        Assert.Equal(2, admitted.Outcomes.Count(outcome => outcome == DonorOutcome.Full));
    }

    [Fact]
    public void A_notification_takes_the_earliest_date_with_room_that_suits_the_donor()
    {
        var day = Day(
            4,
            donor => [0.9 - (0.1 * donor)],
            room: [1, 0, 5, 5],
            visitDays: 4,
            describe: donor => new DueDonor((ulong)donor) { Dates = new(VisitDates.Before(donor == 1 ? 3 : 0), 0, 0) }
        );

        Assert.Equal(
            [0, 3, 0, 2],
            day.Play([new ArmPolicy(new Max())]).Invitations.Select(invitation => invitation.Date)
        );
    }

    [Fact]
    public void Under_a_limit_max_keeps_the_greatest_weights_that_have_room()
    {
        // Donor 1 would be second, but donor 0 fills their best recipient.
        double[][] weights =
        [
            [0.9, 0.1],
            [0.8, 0.1],
            [0.1, 0.5],
            [0.1, 0.3],
            [0.1, 0.4],
        ];

        var admitted = Day(5, donor => weights[donor], room: [0.5, NoSlots], limit: 3).Play([new ArmPolicy(new Max())]);

        Assert.Equal([0, 2, 4], admitted.Invitations.Select(invitation => invitation.Donor));
        Assert.All([1, 3], donor => Assert.Equal(DonorOutcome.DailyLimit, admitted.Outcomes[donor]));
        Assert.All(admitted.Invitations, invitation => Assert.Null(invitation.Propensity));
    }

    [Fact]
    public void Under_a_limit_rand_keeps_a_random_part()
    {
        var times = Enumerable
            .Range(0, 1000)
            .SelectMany(seed =>
                Day(10, donor => [0.01 * (1 + donor)], [NoSlots], limit: 3, seed: seed)
                    .Play([new ArmPolicy(new Rand())])
                    .Invitations
            )
            .CountBy(invitation => invitation.Donor)
            .ToList();

        Assert.Equal(10, times.Count);
        Assert.All(times, donor => Assert.InRange(donor.Value, 250, 350));
    }

    [Fact]
    public void The_day_does_not_depend_on_the_order_in_which_donors_are_listed()
    {
        const int Donors = 5000;
        IEnumerable<(int, int)> Play(Func<int, int> keyAt) =>
            Day(
                    Donors,
                    donor => [0.01 * (1 + (keyAt(donor) % 3)), 0.02],
                    [30, 20],
                    limit: 2200,
                    describe: donor => new DueDonor((ulong)keyAt(donor))
                )
                .Play([new ArmPolicy(new Max())])
                .Invitations.Select(invitation => (keyAt(invitation.Donor), invitation.Recipient));

        Assert.Equal(Play(donor => donor), Play(donor => Donors - 1 - donor));
    }

    [Fact]
    public void Caps_that_are_not_reached_leave_each_choice_and_propensity_as_it_was()
    {
        var policy = new RandMax(0.5);
        double[] weights = [0.1, 0.2, 0.2];

        var admitted = Day(50, _ => weights, [100, 100, NoSlots], limit: 50).Play([new ArmPolicy(policy)]);

        Assert.Equal(50, admitted.Invitations.Count);
        foreach (var invitation in admitted.Invitations)
        {
            var draws = new Draws(seed: 1, (ulong)invitation.Donor, day: 0);
            var alone = policy.Choose(
                new DonorDay(DonorDay.Unplanned, 0, [0, 1, 2], weights, [true, true, true]),
                ref draws
            );
            Assert.Equal(alone, new Choice(invitation.Recipient, invitation.Propensity));
        }
    }

    [Theory]
    [InlineData(100, NoSlots)]
    [InlineData(null, 5)]
    public void Arms_share_a_cap_in_proportion_to_their_shares_whatever_their_policies(int? limit, double slots)
    {
        var day = Day(
            2000,
            donor => [0.01 * (1 + (donor % 9))],
            [slots],
            limit: limit,
            describe: donor => new DueDonor((ulong)donor) { Arm = donor % 4 == 0 ? 0 : 1 }
        );

        var sent = day.Play([
            new ArmPolicy(new Max(), Share: 0.25),
            new ArmPolicy(new Rand(), Share: 0.75),
        ]).Invitations;

        Assert.InRange(sent.Count, 70, 100);
        Assert.Equal(0.25 * sent.Count, sent.Count(invitation => invitation.Donor % 4 == 0), 1.0);
    }

    [Fact]
    public void A_closed_recipient_is_not_called_full()
    {
        DonorOutcome OutcomeAt(double chance) =>
            Day(1, _ => [0.1], [0], chance: chance).Play([new ArmPolicy(new Rand())]).Outcomes[0];

        Assert.Equal((DonorOutcome.NoOpenRecipient, DonorOutcome.Full), (OutcomeAt(0), OutcomeAt(1)));
    }

    [Fact]
    public void The_baselines_keep_to_the_limit()
    {
        var day = Day(10, donor => [0.01 * (1 + donor), 0.02], [NoSlots, NoSlots], limit: 4)
            .Under([new ArmPolicy(new Rand())]);
        var baselines = new CappedBaselines(day, day.Chooser.Calendar, day.Chooser.Calendar, groups: 1);

        day.Play(baselines);

        // rand takes 4 in 10 and divides each evenly. max takes the four greatest.
        Assert.Equal([0.4 * 0.55 / 2, 0.4 * 0.2 / 2], baselines.Totals.Rand, (left, right) =>
            Math.Abs(left - right) < 1e-12
        );
        Assert.Equal([0.1 + 0.09 + 0.08 + 0.07, 0], baselines.Totals.Max, (left, right) =>
            Math.Abs(left - right) < 1e-12
        );
        Assert.Equal(4, baselines.RandDonors.Count);
    }

    [Fact]
    public void Priced_fills_a_last_date_that_its_plan_priced_too_high_and_keeps_the_later_one()
    {
        // The plan expects donors of value 4 on both days. Those who come today are worth 1.
        var calendar = new SlotCalendar
        {
            Recipients = 1,
            Days = 2,
            VisitDays = 2,
            Chance = [1, 1, 0],
            Room = [1, 1, 0],
        };
        var expected = Problems.Of(100, 1, (_, _, _) => 0.1, days: 2).WithCalendar(calendar) with
        {
            Value = [.. Enumerable.Repeat(4.0, 100)],
        };

        var admitted = Day(100, _ => [0.1], [1, 1], visitDays: 2).Play([new ArmPolicy(expected.Plan(0).Policy)]);

        Assert.Equal(Enumerable.Repeat(0, 10), admitted.Invitations.Select(invitation => invitation.Date));
        Assert.Equal(90, admitted.Outcomes.Count(outcome => outcome == DonorOutcome.Full));
    }

    /// <summary>One day on which every donor reaches every recipient.</summary>
    private static UnplayedDay Day(
        int donors,
        Func<int, double[]> weights,
        double[] room,
        int visitDays = 1,
        int? limit = null,
        int seed = 1,
        double chance = 1,
        Func<int, DueDonor> describe = null
    )
    {
        int[] recipients = [.. Enumerable.Range(0, room.Length / visitDays)];
        var calendar = new SlotCalendar
        {
            Recipients = recipients.Length,
            Days = 1,
            VisitDays = visitDays,
            Chance = Array.ConvertAll(room, _ => chance),
            Room = room,
        };
        return new(arms => new CappedDay(
            new Chooser(arms, calendar, limit, (ulong)seed, DayNumber: 0),
            [.. Enumerable.Range(0, donors).Select(describe ?? (donor => new DueDonor((ulong)donor)))],
            donor => new DonorEdges(recipients, weights(donor))
        ));
    }

    private sealed record UnplayedDay(Func<ArmPolicy[], CappedDay> Under)
    {
        public AdmittedDay Play(ArmPolicy[] arms) => Under(arms).Play();
    }
}
