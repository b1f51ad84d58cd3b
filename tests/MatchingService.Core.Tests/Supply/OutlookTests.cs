using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using static MatchingService.Core.Supply.StockGroup;
using static MatchingService.Core.Tests.Supply.SyntheticFlows;

namespace MatchingService.Core.Tests.Supply;

public class OutlookTests
{
    [Fact]
    public void An_ABO_group_is_never_counted_beside_its_signs()
    {
        var both = Steady((O, 10), (ONegative, 2), (OPositive, 8));
        var signed = Steady((ONegative, 1), (OPositive, 5));

        Assert.Equal(
            ["ONegative 2 1 20", "OPositive 8 5 40"],
            Lines(both, signed, (O, 60), (ONegative, 20), (OPositive, 40))
        );
        Assert.Equal(["O 10 6 60"], Lines(Steady((O, 10)), signed, (ONegative, 20), (OPositive, 40)));
        Assert.Equal(["O 10 6 60"], Lines(both, signed, (O, 60)));
        Assert.Equal(["ONegative 2 1 ", "OPositive 8 5 "], Lines(Steady((O, 10), (ONegative, 2)), signed));

        static IEnumerable<string> Lines(
            FlowHistory issued,
            FlowHistory collected,
            params (StockGroup Group, double Units)[] stock
        ) =>
            Outlooks(Product.Whole, issued, collected, null, stock)
                .Select(one =>
                    $"{one.Group} {one.Issued.On(Today).Expected:0.#} {one.Collected.On(Today).Expected:0.#} {one.Stock?.Units}"
                );
    }

    [Theory]
    [InlineData(Product.Platelets, 50)]
    [InlineData(Product.Whole, 420)]
    [InlineData(Product.Plasma, 40 + (8 * 55))]
    internal void A_surplus_lasts_no_longer_than_its_shelf_life(Product product, double units)
    {
        var outlook = Outlooks(product, Steady((A, 2)), Steady((A, 10)), null, (A, 40)).Single();

        Assert.Equal(units, outlook.Projection.Expected(Today, 56)[^1], 0.01);
    }

    [Fact]
    public void The_range_of_units_holds_what_then_happens_and_never_goes_under_zero()
    {
        var held = 0;
        for (var seed = 0; seed < 100; seed++)
        {
            var (issued, collected) = (Noisy(150, seed, A, 20), Noisy(150, seed + 1000, A, 18));
            var outlook = Outlooks(
                    Product.Whole,
                    new(issued, Today, Holidays),
                    new(collected, Today, Holidays),
                    null,
                    (A, 100)
                )
                .Single();
            var units = outlook.Projection.Estimates(Today, 56);
            var actual = Enumerable
                .Range(150, 14)
                .Aggregate(100.0, (left, day) => Math.Max(0, left + collected[day].Units - issued[day].Units));
            held += actual >= units[14].Low && actual <= units[14].High ? 1 : 0;
            Assert.All(units, day => Assert.True(day.Low >= 0 && day.Low <= day.Expected && day.Expected <= day.High));
        }

        Assert.InRange(held, 72, 95);
    }

    [Theory]
    [InlineData(6.0, 6, 10)]
    [InlineData(6.0, 26, 30)]
    [InlineData(6.0, 1, 5)]
    [InlineData(null, 6, 10)]
    [InlineData(null, 26, 26)]
    public void Bookings_take_the_place_of_the_usual_ones(double? usual, double booked, double expected)
    {
        var ahead = new BookedAhead([new(Today, ANegative, booked)], [usual]);

        var outlook = Outlooks(Product.Whole, Steady((A, 2)), Steady((A, 10)), ahead).Single();

        Assert.Equal(expected, outlook.Collected.On(Today).Expected, 0.01);
    }

    [Fact]
    public void A_log_counts_neither_the_days_before_it_nor_its_gaps_nor_its_late_end()
    {
        static double Logged(int day) =>
            day switch
            {
                -300 or -200 => 1,
                < -90 or (>= -50 and < -40) or > -3 => 0,
                -3 or -4 => 8,
                _ => 30,
            };
        var counts = Enumerable
            .Range(-365, 365)
            .SelectMany(day =>
                new DonationCount[]
                {
                    new(Today.AddDays(day), ONegative, Logged(day)),
                    new(Today.AddDays(day), null, Logged(day) / 3),
                }
            );

        var collected = LoggedCollections.Of([.. counts], Today, NoHolidays).FindAll(count => count.Group == ONegative);

        Assert.Equal(76, collected.Count);
        Assert.All(collected, count => Assert.Equal(40, count.Units));
        Assert.Empty(LoggedCollections.Of([.. counts], Today.AddDays(40), NoHolidays));
    }

    private static List<GroupOutlook> Outlooks(
        Product product,
        FlowHistory issued,
        FlowHistory collected,
        BookedAhead booked,
        params (StockGroup Group, double Units)[] stock
    ) =>
        new ProductSupply
        {
            Product = product,
            Today = Today,
            Stock = [.. stock.Select(one => new StockReport(one.Group, product, null, one.Units, Today))],
            Issued = issued,
            Collected = collected,
            Booked = booked,
        }.Outlooks();
}
