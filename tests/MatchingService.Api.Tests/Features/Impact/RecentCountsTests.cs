using MatchingService.Engine.Reporting.Impact;

namespace MatchingService.Api.Tests.Features.Impact;

public class RecentCountsTests
{
    [Fact]
    public async Task A_large_region_answers_from_its_last_count_renews_it_hourly_and_never_uses_one_a_day_old()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        async Task<int> Donors() =>
            (await api.Get($"/metrics/impact?from={Town.Date(0)}").Ok())["invited"].Count("donors");
        await api.AddDonor("first");
        await service.Execute($"UPDATE donor_cells SET donors = {RecentCounts.MostDonorsCountedAfresh + 1}");
        Assert.Equal(1, await Donors());

        await api.AddDonor("second");
        Assert.Equal(1, await Donors());

        await api.Put("/sandbox/clock", new { now = $"{Town.Date(0)}T13:30:00Z" }).Ok();
        await Wait.Until(async () => await Donors() == 2);

        await api.AddDonor("third");
        await api.SetDay(TestService.Start.AddDays(1));
        Assert.Equal(3, await Donors());
    }
}
