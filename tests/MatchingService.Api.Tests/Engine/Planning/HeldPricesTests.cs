using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Engine.Planning;

public class HeldPricesTests
{
    private const int Sample = 100;

    [Fact]
    public async Task A_very_large_region_plans_on_few_days_and_still_ends_fair()
    {
        await using var service = await Start(donors: 20 * Sample, periodDays: 18);

        var days = new List<Day>();
        while (days.Count < 18)
        {
            days.Add(await service.Play(days.Count));
        }

        Assert.Equal([0, 0, 0, 3, 3, 5, 5, .. Enumerable.Range(7, 11)], days.Select(PlannedOn));
        var period = await service.Api.Get("/metrics/fairness").Ok();
        Assert.InRange(period.Number("proportionality"), 0.89, 1);

        // A day with held prices draws as the day that planned them did.
        double ShareOfEdge(Day day) => day.Notifications.Average(one => one.Text("recipientId") == "edge" ? 1.0 : 0);
        Assert.InRange(ShareOfEdge(days[0]), 0.1, 0.5);
        Assert.Equal(ShareOfEdge(days[0]), ShareOfEdge(days[1]), tolerance: 0.07);
    }

    [Fact]
    public async Task Any_change_that_the_prices_rest_on_brings_a_new_plan_at_once()
    {
        await using var service = await Start(donors: 20 * Sample, periodDays: 60);
        var api = service.Api;
        Func<Task>[] changes =
        [
            () => api.AddRecipient("new", km: 5),
            () => api.AddRecipient("edge", km: 13, priority: 1.2),
            () => SetRegion(api, periodDays: 60, gamma: 0.7),
            () =>
                api.Post("/availability/import", Csv("recipientId,date,available", $"edge,{Town.Date(9)},false")).Ok(),
            () => api.Post("/stock/import", Csv("bloodType,daysOfStock", "O-,1")).Ok(),
            () => AddDonors(api, "late", 100),
            () =>
                api.Put(
                        "/regions/default",
                        new
                        {
                            k = 3,
                            periodDays = 60,
                            dailyLimit = 5_000,
                        }
                    )
                    .Ok(),
        ];

        var day = 0;
        await service.Play(day);
        foreach (var change in changes)
        {
            Assert.Equal(day, PlannedOn(await service.Play(day + 1)));
            await change();
            day += 2;
            Assert.Equal(day, PlannedOn(await service.Play(day)));
        }

        Assert.Equal(day + 1, PlannedOn(await service.Play(day + 1)));
    }

    [Fact]
    public async Task A_smaller_region_plans_every_day()
    {
        await using var service = await Start(donors: (20 * Sample) - 1, periodDays: 18);
        await service.Play(0);

        Assert.Equal(1, PlannedOn(await service.Play(1)));
    }

    private static int PlannedOn(Day day) =>
        day.Run["plan"]["from"].Deserialize<DateOnly>().DayNumber - TestService.Start.DayNumber;

    private static async Task<TestService> Start(int donors, int periodDays)
    {
        var service = await TestService.Sandbox(("Matching:PlanSampleDonors", $"{Sample}"));
        await SetRegion(service.Api, periodDays, gamma: 0.9);
        await service.Api.AddRecipient("centre", km: 2);
        await service.Api.AddRecipient("north", km: 6);
        await service.Api.AddRecipient("edge", km: 13);
        await AddDonors(service.Api, "d", donors);
        return service;
    }

    private static Task<JsonNode> SetRegion(ApiClient api, int periodDays, double gamma) =>
        api.Put(
                "/regions/default",
                new
                {
                    k = 3,
                    periodDays,
                    policy = new { name = "priced", gamma },
                }
            )
            .Ok();

    private static Task<JsonNode> AddDonors(ApiClient api, string prefix, int count)
    {
        var lines = Enumerable
            .Range(0, count)
            .Select(at => $"{prefix}{at},{Town.LatitudeAt(8.0 * at / count)},{Town.Longitude}");
        return api.Post("/donors/import", Csv(["id,latitude,longitude", .. lines])).Ok();
    }

    private static byte[] Csv(params string[] lines) => Encoding.UTF8.GetBytes(string.Join('\n', lines));
}
