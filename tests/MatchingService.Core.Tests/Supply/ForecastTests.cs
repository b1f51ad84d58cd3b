using MatchingService.Core.Supply;
using MatchingService.Core.Supply.Forecasts;
using static MatchingService.Core.Tests.Supply.SyntheticFlows;

namespace MatchingService.Core.Tests.Supply;

public class ForecastTests
{
    private const StockGroup Group = StockGroup.OPositive;

    [Fact]
    public void Weekdays_and_each_holidays_own_effect_are_learnt_from_the_data()
    {
        var forecast = Forecast(Noisy(1200, seed: 1, Group, level: 200));

        Assert.All(Enumerable.Range(0, 14).Select(Today.AddDays), date =>
            Assert.InRange(forecast.On(date).Expected / (200 * MeanOn(date)), 0.8, 1.2)
        );
    }

    [Theory]
    [InlineData(100)]
    [InlineData(5)]
    public void Ranges_hold_about_four_days_in_five(double level)
    {
        var held = Enumerable
            .Range(0, 20)
            .Select(seed => Noisy(400, seed, Group, level))
            .SelectMany(counts =>
                Forecast(counts) is var forecast
                    ? counts[^28..].Select(count => (count.Units, Day: forecast.On(count.Date)))
                    : []
            );

        Assert.InRange(
            held.Average(one => one.Units >= one.Day.Low && one.Units <= one.Day.High ? 1.0 : 0),
            0.75,
            0.87
        );
    }

    [Fact]
    public void Two_weeks_give_a_wide_range_and_six_days_or_old_ones_give_nothing()
    {
        double Width(int days) =>
            Forecast(Noisy(days, seed: 2, Group, level: 100)).On(Today) is var day ? day.High - day.Low : 0;

        Assert.True(Width(14) > 1.5 * Width(700));
        Assert.Null(Forecast(Of(6, Group, _ => 5)));
        Assert.Null(Forecast(Of(300, Group, _ => 5)[..200]));
    }

    [Fact]
    public void Missing_days_are_not_zeros_and_one_slip_moves_little()
    {
        var sparse = Of(200, Group, _ => 50).Where((_, at) => at % 3 == 0 && at < 190);
        var slipped = Of(200, Group, date => date == Today.AddDays(-5) ? 5000 : 50);

        Assert.Equal(50, Forecast(sparse).Total(Today, 14).Expected / 14, 0.01);
        Assert.InRange(Forecast(slipped).Total(Today, 14).Expected / 14, 50, 57);
    }

    [Fact]
    public void A_lasting_change_of_level_is_followed_within_weeks()
    {
        var counts = Noisy(700, seed: 3, Group, level: 50)[..^56].Concat(Noisy(28, seed: 4, Group, level: 80));

        Assert.InRange(Forecast(counts).On(Today).Expected / (80 * MeanOn(Today)), 0.85, 1.1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.2)]
    public void A_rare_group_has_a_small_forecast_whose_range_starts_at_zero(double level)
    {
        var forecast = Forecast(Noisy(400, seed: 5, Group, level));

        Assert.InRange(forecast.Total(Today, 28).Expected / 28, 0.6 * level, 1.5 * level);
        Assert.All(forecast.Days.Skip(7), day => Assert.True(day.Low == 0 && day.High >= day.Expected && day.High < 3));
    }

    private static FlowForecast Forecast(IEnumerable<FlowCount> counts) =>
        new FlowHistory(counts, Today, Holidays).ForecastOf(Group);
}
