using System.Text.Json.Nodes;
using MatchingService.Api.Tests.Harness;

namespace MatchingService.Api.Tests.Engine.Planning;

public class ChangedAvailabilityTests
{
    private const int Days = 6,
        Donors = 40;

    [Theory]
    [InlineData("nadaplp")]
    [InlineData("nadapopt")]
    [InlineData("adaptmatch")]
    [InlineData("priced")]
    public async Task A_bank_that_is_closed_on_the_day_of_the_plan_loses_that_day_alone(string policy)
    {
        await using var service = await Start(policy, "bank");
        await SetOpen(service, "bank", false, 0);

        var days = await service.PlayDays(0, Days);

        Assert.Equal([0, Donors, Donors, Donors, Donors, Donors], days.Select(day => day.Notifications.Count));
        var expected = days[0].Run["plan"].Number("objective");
        Assert.Equal(1, expected / (5 * days[1].Notifications.Sum(one => one.Number("weight"))), 0.1);
    }

    [Theory]
    [InlineData("nadaplp")]
    [InlineData("nadapopt")]
    public async Task A_closure_entered_after_the_plan_sends_its_donors_elsewhere(string policy)
    {
        await using var service = await Start(policy, "bank", "other");
        await service.Play(0);
        await SetOpen(service, "bank", false, 1, 2, 3);

        var days = await service.PlayDays(1, Days);

        Assert.All(days, day => Assert.Equal(Town.Date(1), day.Run["plan"].Text("from")));
        Assert.Equal([Donors, Donors, Donors], days.Take(3).Select(day => day.SentTo("other")));
        Assert.InRange(await Proportionality(service), 0.8, 1);
    }

    [Theory]
    [InlineData("nadaplp", 1)]
    [InlineData("nadapopt", 3)]
    public async Task A_drive_entered_after_the_plan_gets_its_share(string policy, int enteredOn)
    {
        await using var service = await Start(policy, "bank");
        await service.Api.AddRecipient("drive", km: 12, kind: "event");
        await service.PlayDays(0, enteredOn);
        await SetOpen(service, "drive", true, 3);

        await service.PlayDays(enteredOn, Days);

        Assert.InRange((await service.Api.RecipientFairness())["drive"].Number("normalized"), 0.8, 1.25);
    }

    [Fact]
    public async Task Plans_that_replace_each_other_daily_still_end_the_period_fair()
    {
        await using var service = await Start("nadapopt", "bank", "other");
        await service.Api.AddRecipient("far", km: 500, kind: "event");
        for (var day = 0; day < Days; day++)
        {
            await SetOpen(service, "far", true, day);
            Assert.Equal(Town.Date(day), (await service.Play(day)).Run["plan"].Text("from"));
        }

        Assert.InRange(await Proportionality(service), 0.85, 1);
    }

    [Fact]
    public async Task A_recipient_that_cannot_catch_up_keeps_no_donor_at_home()
    {
        await using var service = await Start("max", "bank");
        await service.Api.AddRecipient("drive", km: 14, kind: "event");
        await SetOpen(service, "drive", true, 0);
        await service.Play(0);
        await SetPolicy(service, "nadapopt");

        var days = await service.PlayDays(1, Days);

        Assert.All(days, day => Assert.Equal(Donors, day.Notifications.Count));
        Assert.Contains("earlier", (string)Assert.Single(days[0].Run.Items("warnings")));
    }

    [Fact]
    public async Task The_outcome_of_an_uncertain_day_leaves_the_plan_as_it_is()
    {
        await using var service = await Start("nadapopt", "bank", "other");
        var forecast = Enumerable.Range(1, Days - 1).Select(day => new { date = Town.Date(day), probability = 0.5 });
        await service.Api.Put("/recipients/other/availability", forecast).Ok();
        await service.Play(0);

        foreach (var day in new[] { 1, 2 })
        {
            await SetOpen(service, "other", day == 1, day);
            Assert.Equal(Town.Date(0), (await service.Play(day)).Run["plan"].Text("from"));
        }
    }

    [Fact]
    public async Task A_plan_that_expects_nothing_is_not_kept()
    {
        await using var service = await Start("nadapopt", "bank");
        await SetOpen(service, "bank", false, [.. Enumerable.Range(0, Days)]);

        var days = await service.PlayDays(0, 2);

        Assert.Equal([Town.Date(0), Town.Date(1)], days.Select(day => day.Run["plan"].Text("from")));
    }

    private static async Task<TestService> Start(string policy, params string[] banks)
    {
        var service = await TestService.Sandbox();
        await SetPolicy(service, policy);
        foreach (var (index, bank) in banks.Index())
        {
            await service.Api.AddRecipient(bank, km: 14 * index);
        }

        await service.Api.ImportAt("donors", Enumerable.Range(0, Donors).Select(donor => donor / 10.0));
        return service;
    }

    private static Task<JsonNode> SetPolicy(TestService service, string name) =>
        service
            .Api.Put(
                "/regions/default",
                new
                {
                    k = 1,
                    periodDays = Days,
                    policy = new { name, gamma = 0.9 },
                }
            )
            .Ok();

    private static Task<JsonNode> SetOpen(TestService service, string recipient, bool available, params int[] days) =>
        service
            .Api.Put(
                $"/recipients/{recipient}/availability",
                days.Select(day => new { date = Town.Date(day), available })
            )
            .Ok();

    private static async Task<double> Proportionality(TestService service) =>
        (await service.Api.Get("/metrics/fairness").Ok()).Number("proportionality");
}
