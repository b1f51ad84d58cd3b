using MatchingService.Engine.Snapshot;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Tests.Engine.Snapshot;

public class ForecastTests
{
    private static readonly Recipient Bank = new() { Id = "bank", RegionId = Region.DefaultId };
    private static readonly Recipient Drive = new()
    {
        Id = "drive",
        RegionId = Region.DefaultId,
        Kind = RecipientKind.Event,
    };

    private static readonly DateOnly Monday = TestService.Start;

    [Fact]
    public void With_no_history_a_static_recipient_is_expected_open_and_an_event_closed()
    {
        Assert.Equal(1, new Forecast(Bank, [], Monday).On(Monday.AddDays(3)));
        Assert.Equal(0, new Forecast(Drive, [], Monday).On(Monday.AddDays(3)));
    }

    [Fact]
    public void Today_is_known_and_later_a_realization_outranks_a_forecast()
    {
        var forecast = new Forecast(Drive, [On(0, 0.9), On(1, 0.3), On(2, 0.3, true)], Monday);

        Assert.Equal([0, 0.3, 1], Enumerable.Range(0, 3).Select(day => forecast.On(Monday.AddDays(day))));
    }

    [Fact]
    public void A_missing_forecast_is_estimated_by_weekday_and_smoothed()
    {
        // Open on three Mondays out of 15 days.
        var forecast = new Forecast(Drive, [On(-14, null, true), On(-7, null, true), On(0, null, true)], Monday);

        Assert.Equal((3 + 0.2) / 4, forecast.On(Monday.AddDays(7)), 1e-12);
        Assert.Equal((0 + 0.2) / 3, forecast.On(Monday.AddDays(8)), 1e-12);
    }

    [Theory]
    [InlineData(new[] { 0 })]
    [InlineData(new[] { -1 })]
    [InlineData(new[] { -2, -1, 0 })]
    [InlineData(new[] { -8, 0 })]
    [InlineData(new[] { -10, -9, -8, -7, -6, -5, -4, -3, -2, -1 })]
    public void Exceptions_that_have_not_recurred_say_nothing_about_the_days_ahead(int[] days)
    {
        var bank = new Forecast(Bank, days.Select(day => On(day, null, false)), Monday);
        var drive = new Forecast(Drive, days.Select(day => On(day, null, true)), Monday);

        Assert.All(Enumerable.Range(1, 7).Select(Monday.AddDays), date =>
            Assert.Equal((1, 0), (bank.On(date), drive.On(date)))
        );
    }

    [Fact]
    public void A_closure_that_has_lasted_over_a_week_is_expected_to_go_on()
    {
        var bank = new Forecast(Bank, Enumerable.Range(-7, 8).Select(day => On(day, null, false)), Monday);

        Assert.Equal(0, bank.On(Monday.AddDays(1)));
    }

    [Fact]
    public async Task A_realization_keeps_its_forecast_and_null_clears_the_day()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.AddRecipient("r");

        await service
            .Api.Put(
                "/recipients/r/availability",
                """[{"date":"2026-03-05","probability":0.4},{"date":"2026-03-06","available":true}]"""
            )
            .Ok();
        await service
            .Api.Put(
                "/recipients/r/availability",
                """[{"date":"2026-03-05","available":false},{"date":"2026-03-06","available":null}]"""
            )
            .Ok();

        Assert.Equal(
            """{"date":"2026-03-05","probability":0.4,"available":false,"slots":null,"hours":null,"movedTo":null}""",
            Assert.Single(await service.Api.List("/recipients/r/availability")).ToJsonString()
        );
    }

    private static AvailabilityDay On(int day, double? probability, bool? available = null) =>
        new()
        {
            RecipientId = "r",
            Date = Monday.AddDays(day),
            Probability = probability,
            Available = available,
        };
}
