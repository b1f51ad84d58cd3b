using MatchingService.Core.Graphs;
using MatchingService.Simulation.Hidden;

namespace MatchingService.Simulation.Tests.Hidden;

public class BloodServiceTests
{
    private const int HalfYear = 182;

    private static readonly WorldOptions Options = new() { Donors = 6_000, Sites = 10 };
    private static readonly BloodService Silent = Play(Options, messages: false);
    private static readonly BloodService Asked = Play(Options);

    [Fact]
    public void The_same_messages_give_the_same_history() =>
        Assert.Equal(
            Asked.Reports.SelectMany(day => day.Bookings),
            Play(Options).Reports.SelectMany(day => day.Bookings)
        );

    [Fact]
    public void Bookings_come_as_often_as_the_truth_expects()
    {
        var totals = Asked.Totals();

        Assert.Equal(totals.ExpectedBookings, totals.Bookings, tolerance: 3 * Math.Sqrt(totals.ExpectedBookings));
    }

    [Fact]
    public void Nobody_gives_sooner_or_more_often_than_the_rules_allow()
    {
        var blood = Play(Options with { BookingRate = 10, Fatigue = 0 });
        var byDonor = blood
            .Past.Donations.Concat(blood.Reports.SelectMany(day => day.Donations))
            .GroupBy(one => one.Donor);

        Assert.All(byDonor, given =>
        {
            var rule = blood.World.Donors[given.Key].IsFemale ? Options.Women : Options.Men;
            Assert.All(given.Zip(given.Skip(1)), pair =>
                Assert.True(pair.Second.Day - pair.First.Day >= rule.IntervalDays)
            );
            Assert.All(given.Zip(given.Skip(rule.MaxPerYear)), pair =>
                Assert.True(pair.Second.Day - pair.First.Day >= 365)
            );
        });
    }

    [Fact]
    public void A_message_causes_fewer_donations_than_follow_it_since_it_displaces_unprompted_ones()
    {
        var kept = (1 - Options.CancelRate) * (1 - Options.NoShowRate) * (1 - Options.DeferralRate);

        Assert.Equal(0, Silent.Totals().Caused);
        Assert.InRange(Asked.Totals().Caused / (kept * Asked.Totals().Bookings), 0.5, 0.9);
    }

    [Fact]
    public void Demand_lies_between_unprompted_giving_and_what_asking_everybody_brings()
    {
        var (silent, asked) = (Silent.Totals(), Asked.Totals());

        Assert.Equal(silent.Demand, asked.Demand);
        Assert.InRange(silent.Demand, 1.1 * silent.Donations, 0.9 * asked.Donations);
        Assert.True(silent.UnitsShort > 10 * asked.UnitsShort && asked.UnitsExpired > silent.UnitsExpired);
    }

    [Fact]
    public void Every_unit_is_issued_expired_or_on_hand() =>
        Assert.All(Enumerable.Range(0, HiddenDonor.Groups), group =>
        {
            var flows = Asked.Reports.SelectMany(day => day.Flows).Where(flow => flow.Group == (BloodGroup)group);
            var change = flows.Sum(flow => flow.Collected - flow.Issued - flow.Expired);
            Assert.Equal(Asked.Past.Stock[group] + change, Asked.Stock[group]);
        });

    [Fact]
    public void A_holiday_keeps_only_its_share_of_the_giving()
    {
        int[] holidays = [.. Enumerable.Range(91, 91)];
        var blood = Play(Options with { Holidays = holidays }, messages: false);
        double Given(int from) => blood.Reports.Skip(from).Take(91).Sum(day => day.Donations.Count());

        // Those who stayed at home are free to come on another day, which gives a little back.
        Assert.InRange(Given(91) / Given(0), Options.HolidayGiving - 0.05, Options.HolidayGiving + 0.15);
    }

    [Fact]
    public void A_booking_ends_once_in_any_of_four_ways_and_never_before_its_date_unless_cancelled()
    {
        var ends = Asked
            .Reports.SelectMany(day => day.Bookings, (day, booking) => (day.Day, Booking: booking))
            .Where(one => one.Booking.Status != VisitStatus.Booked)
            .ToList();

        Assert.Equal(4, ends.DistinctBy(one => one.Booking.Status).Count());
        Assert.Distinct(ends.Select(one => one.Booking.Id));
        Assert.All(ends, one => Assert.True(one.Day == one.Booking.Day || one.Booking.Status == VisitStatus.Cancelled));
    }

    [Theory]
    [InlineData(0.1, 0.9, 0.99)]
    [InlineData(0, 1, 1)]
    public void An_unanswered_message_tires_a_donor_and_they_recover(double fatigue, double atOnce, double later)
    {
        var blood = new BloodService(
            World.Generate(
                new()
                {
                    Donors = 1,
                    RadiusKm = 99,
                    Fatigue = fatigue,
                    UnpromptedPerYear = 0,
                }
            )
        );
        double Expected() => blood.Expected(0, 0, blood.Today).Chosen / blood.World.Chance(0, 0);

        blood.Send(0, 0, 0, chance: 0);
        Assert.Equal(atOnce, Expected(), tolerance: 1e-9);
        while (blood.Today < 200)
        {
            blood.EndDay();
        }

        Assert.Equal(later, Expected(), tolerance: 0.001);
    }

    [Fact]
    public void Donors_opt_out_at_the_rate_and_then_answer_nothing()
    {
        var gone = Asked.Reports.SelectMany(day => day.OptOuts).ToList();
        var expected = Options.OptOutRate * Asked.Messages.Count;

        Assert.Equal(expected, gone.Count, tolerance: 3 * Math.Sqrt(expected));
        Assert.All(gone, donor => Assert.Equal(0, Asked.Expected(donor, 0, HalfYear).Best));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_drive_takes_bookings_over_its_slots_only_where_that_is_allowed(bool overbooks) =>
        Assert.Equal(overbooks, InvitedToDrive(overbooks).Booked(site: 10, day: 20) > 5);

    [Fact]
    public void The_bookings_of_a_moved_drive_follow_it()
    {
        var blood = InvitedToDrive(overbooks: true);
        var booked = blood.Booked(10, 20);

        blood.Close(10, 20, movedTo: 27);

        Assert.Equal(
            Enumerable.Repeat(27, booked),
            blood.EndDay().Bookings.Where(one => one is { Site: 10 }).Select(one => one.Day)
        );
    }

    private static BloodService InvitedToDrive(bool overbooks)
    {
        var blood = new BloodService(
            World.Generate(Options with { Drives = [new(Slots: 5, 20)], Overbooks = overbooks })
        );
        for (var donor = 0; donor < Options.Donors; donor++)
        {
            blood.Send(donor, site: 10, visitDay: 20);
        }

        while (blood.Today < 8)
        {
            blood.EndDay();
        }

        return blood;
    }

    private static BloodService Play(WorldOptions options, bool messages = true)
    {
        var blood = new BloodService(World.Generate(options));
        for (var day = 0; day < HalfYear; day++)
        {
            for (var donor = 0; messages && donor < options.Donors; donor++)
            {
                if (blood.World.DaysUntilDue(donor, day) == 0 && blood.MayBeInvited(donor, day + 3))
                {
                    blood.Send(donor, blood.World.UsualSite(donor), day + 3);
                }
            }

            blood.EndDay();
        }

        return blood;
    }
}
