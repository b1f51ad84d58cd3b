using MatchingService.Api.Commands.Simulate;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Engine.Planning;

public class StoredPlanTests
{
    [Theory]
    [InlineData("nadaplp", "fixed")]
    [InlineData("nadaplp", "flexible")]
    [InlineData("nadapopt", "fixed")]
    [InlineData("adaptmatch", "fixed")]
    public async Task A_plan_outlives_a_restart_and_late_arrivals_are_served(string name, string timing)
    {
        string database,
            plan;
        await using (
            var before = await TwoCentres(
                new
                {
                    k = 3,
                    periodDays = 6,
                    timing,
                    policy = new { name, gamma = 1 },
                }
            )
        )
        {
            (database, plan) = (before.ConnectionString, (await before.Play(0)).Run["plan"].ToJsonString());
            Assert.Contains($"\"status\":\"optimal\",\"from\":\"{Town.Date(0)}\",\"to\":\"{Town.Date(5)}\"", plan);
        }

        await using var service = await TestService.On(database, new() { Sandbox = true });
        await service.Api.AddDonor("late", firstDay: 1);
        var second = await service.Play(1);
        Assert.Equal(plan, second.Run["plan"].ToJsonString());
        Assert.Contains("late", second.DonorIds);

        await service.Api.AddRecipient("new", km: 5);
        var later = new[]
        {
            await service.Play(2),
            await service.Play(3),
            await service.Play(4),
            await service.Play(5),
        };
        Assert.All(later, day => Assert.Equal(Town.Date(2), day.Run["plan"].Text("from")));
        Assert.Contains(later.SelectMany(day => day.Notifications), one => one.Text("recipientId") == "new");
        Assert.Equal(Town.Date(6), (await service.Play(6)).Run["plan"].Text("from"));
    }

    [Theory]
    [InlineData("Matching:MaxPlanEdgeDays", "10", "edge-days")]
    [InlineData("Matching:MaxPlanEdgeDays", "100", "edge-days")]
    [InlineData("Matching:PlanSeconds", "0", "time")]
    public async Task Past_a_limit_the_day_goes_out_under_randmax_and_the_run_says_so(
        string setting,
        string value,
        string cause
    )
    {
        await using var service = await TwoCentres(
            new { k = 1, policy = new { name = "nadapopt", gamma = 1 } },
            (setting, value)
        );

        var day = await service.Play(0);

        Assert.Equal("fallback", day.Run["plan"].Text("status"));
        Assert.All([cause, "randmax"], part => Assert.Contains(part, (string)Assert.Single(day.Run.Items("warnings"))));
        Assert.Equal(Enumerable.Repeat(0.5, 30), day.Notifications.Select(one => one.Number("propensity")));
    }

    private static async Task<TestService> TwoCentres(object region, params (string, string)[] settings)
    {
        var service = await TestService.Sandbox(settings);
        await service.Api.Put("/regions/default", region).Ok();
        await service.Api.AddRecipient("a");
        await service.Api.AddRecipient("b", km: 12);
        await service.Api.AddDonors(30, firstDay: null);
        return service;
    }
}
