using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using MatchingService.Core.Supply.Need;

namespace MatchingService.Core.Tests.Supply;

public class StockNeedTests
{
    private const StockGroup Group = StockGroup.OPositive;
    private static readonly DateOnly Today = new(2026, 3, 2);

    [Fact]
    public void At_its_aim_a_stock_wants_its_daily_shortfall_and_the_lower_it_is_the_more()
    {
        var aim = new Case().Need().AimUnits;

        Assert.InRange(aim, 600, 630);
        Assert.InRange(
            new Case { Units = aim + 40 }
                .Need()
                .Wanted,
            19,
            21
        );
        Assert.InRange(
            new Case { Units = 150 }
                .Need()
                .Wanted,
            55,
            75
        );
        Assert.Equal(
            0,
            new Case { Units = 1_300 }
                .Need()
                .Wanted
        );
    }

    [Fact]
    public void A_small_group_keeps_a_wider_margin_in_days()
    {
        var (small, large) = (
            new Case { Issued = day => day % 2 == 0 ? 2 : 0, Collected = _ => 1 }.Need(),
            new Case().Need()
        );

        Assert.True(small.AimUnits / small.DailyDemand > (large.AimUnits / large.DailyDemand) + 0.5);
    }

    [Fact]
    public void Asking_starts_before_a_holiday_week_and_eases_for_its_own_dates()
    {
        Case With(int start) =>
            new()
            {
                Units = 700,
                Holidays = [.. Enumerable.Range(start, 7), .. Enumerable.Range(-100, 7), .. Enumerable.Range(-50, 7)],
                Collected = day => day is (>= -100 and < -93) or (>= -50 and < -43) ? 30 : 80,
            };

        Assert.True(With(start: 12).Need().Wanted > 1.4 * With(start: 200).Need().Wanted);
        Assert.True(With(start: 2).Need().Wanted < With(start: 3).Need().Wanted);
    }

    [Fact]
    public void What_is_on_its_way_is_not_asked_for_again()
    {
        var plain = new Case { Units = 100 };
        var invited = plain with { Sent = [new(Today.AddDays(-1), Today.AddDays(1), Group, 140)] };
        var booked = plain with { Booked = new([new(Today.AddDays(3), Group, 220)], []) };

        Assert.Equal(plain.Need().Wanted - 20, invited.Need().Wanted, tolerance: 0.5);
        Assert.Equal(plain.Need().Wanted - 20, booked.Need().Wanted, tolerance: 0.5);
        Assert.Equal(140, invited.Need().OnTheWay, tolerance: 0.01);
    }

    [Fact]
    public void Invitations_whose_time_to_answer_has_passed_count_only_as_their_bookings()
    {
        var usual = new BookedAhead([new(Today.AddDays(1), Group, 1)], []) { UnpromptedDaily = [0, 0, 0] };
        var plain = new Case { Units = 100, Booked = usual };
        var silent = plain with { Sent = [new(Today.AddDays(-1), Today.AddDays(1), Group, 140)] };

        Assert.Equal(plain.Need().Wanted, (silent with { HearsBookings = true }).Need().Wanted, tolerance: 0.01);
    }

    [Fact]
    public void What_past_invitations_brought_is_not_counted_on_without_them()
    {
        var need = new Case
        {
            Collected = _ => 100,
            Sent =
            [
                .. Enumerable
                    .Range(-130, 130)
                    .Select(day => new SentInvitations(Today.AddDays(day - 2), Today.AddDays(day), Group, 20)),
            ],
        }.Need();

        Assert.Equal(80, need.DailyUnprompted, tolerance: 0.5);
    }

    [Fact]
    public void Issues_that_a_shortage_held_down_do_not_lower_the_demand()
    {
        var ranOut = new Case
        {
            Units = 60,
            Issued = day => day < -40 ? 100 : 60,
            Collected = day => day < -40 ? 100 : 60,
        };

        Assert.InRange(ranOut.Need().DailyDemand, 95, 105);
        Assert.InRange((ranOut with { Units = 600 }).Need().DailyDemand, 55, 75);
    }

    [Fact]
    public void Platelets_are_not_collected_beyond_what_keeps()
    {
        var need = new Case { Product = Product.Platelets, Units = 340 }.Need();

        Assert.Equal(300, need.AimUnits, tolerance: 1);
        Assert.InRange(need.Wanted, 15, 25);
    }

    /// <summary>One group with 120 days of flows. Days count from today.</summary>
    private sealed record Case
    {
        public Product Product { get; init; }
        public double Units { get; init; } = 600;
        public Func<int, double> Issued { get; init; } = _ => 100;
        public Func<int, double> Collected { get; init; } = _ => 80;
        public int[] Holidays { get; init; } = [];
        public SentInvitations[] Sent { get; init; } = [];
        public BookedAhead Booked { get; init; }
        public bool HearsBookings { get; init; }

        public StockNeed Need()
        {
            FlowHistory History(Func<int, double> units) =>
                new(
                    Enumerable.Range(-120, 120).Select(day => new FlowCount(Today.AddDays(day), Group, units(day))),
                    Today,
                    Holidays.ToDictionary(Today.AddDays, _ => (string)null)
                );
            var supply = new ProductSupply
            {
                Product = Product,
                Today = Today,
                Stock = [new(Group, Product, null, Units, Today)],
                Issued = History(Issued),
                Collected = History(Collected),
                Booked = Booked,
            };
            return StockNeeds
                .Of(supply, Sent, new(TargetDays: 6, NoticeDays: 2, AnsweredBy: [1], HearsBookings))
                .Single();
        }
    }
}
