using MatchingService.Api.Jobs;
using MatchingService.Engine.Imports;
using Microsoft.Extensions.DependencyInjection;

namespace MatchingService.Api.Tests.Engine.Register;

public class RetentionTests
{
    [Fact]
    public async Task Retention_removes_old_weeks_and_keeps_the_aggregates_and_the_K_day_limit()
    {
        await using var service = await TestService.Sandbox(("Matching:RetentionDays", "10"));
        var api = service.Api;
        await api.Put(
                "/regions/default",
                new
                {
                    k = 30,
                    timing = "flexible",
                    policy = new { name = "max" },
                }
            )
            .Ok();
        await api.AddRecipient("bank");
        foreach (var day in new[] { 6, 7 })
        {
            await api.AddDonor($"day{day}", firstDay: day);
            await api.Post(
                    "/feedback",
                    new
                    {
                        notificationId = (await service.Play(day)).Notifications.Single().Text("id"),
                        action = "call",
                    }
                )
                .Ok();
        }

        async Task<string> Aggregates() =>
            (await api.Get($"/metrics/fairness?from={Town.Date(0)}")).Text + (await api.Get("/metrics/actions")).Text;
        var before = await Aggregates();

        await Sweep(service, day: 16);
        Assert.Equal(2, (await api.List("/notifications")).Count);
        await Sweep(service, day: 17);

        Assert.Equal("day7", Assert.Single(await api.List("/notifications")).Text("donorId"));
        Assert.Single(await service.Query<Guid>("SELECT notification_id FROM feedback"));
        Assert.Equal(before, await Aggregates());
        Assert.Empty((await service.Play(35)).Notifications);
    }

    [Fact]
    public async Task By_default_nothing_is_removed_but_the_dates_of_erased_donors_that_limit_nobody()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.AddRecipient("bank");
        await service.Api.AddDonors(3);
        await service.Play(0);
        await service.Api.Post("/donors/d000/opt-out").Ok();
        await service.Api.Delete("/donors/d000").Ok();
        await service.Api.Delete("/donors/d001").Ok();

        await Sweep(service, day: 400);

        Assert.Single(await service.Api.List("/notifications"));
        Assert.Equal(
            ["f", $"t {Town.Date(0)}"],
            await service.Query<string>(
                "SELECT concat_ws(' ', opted_out, last_notified_on) FROM erased_donors WHERE was_stored ORDER BY 1"
            )
        );
    }

    private static async Task Sweep(TestService service, int day)
    {
        await service.Api.SetDay(TestService.Start.AddDays(day));
        await using var scope = service.Services.CreateAsyncScope();
        await ActivatorUtilities
            .CreateInstance<RetentionJob>(scope.ServiceProvider)
            .ExecuteAsync(CancellationToken.None);
    }
}
