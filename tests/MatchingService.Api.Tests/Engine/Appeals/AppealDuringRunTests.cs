using MatchingService.Api.Tests.Harness;
using MatchingService.Engine.Runs;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using Microsoft.Extensions.DependencyInjection;

namespace MatchingService.Api.Tests.Engine.Appeals;

[Collection<HospitalTowns>]
public class AppealDuringRunTests(SharedSandbox sandbox)
{
    [Theory]
    [InlineData("fixed")]
    [InlineData("flexible")]
    public async Task Donors_whom_an_appeal_takes_from_a_run_are_owed_to_nobody(string timing)
    {
        var town = await HospitalTown.Open(sandbox, new { timing, policy = new { name = "rand" } });
        await town.PutDonors(8);

        var run = await RunAround(town, () => town.Ask("a", new { maxNotifications = 3 }));

        Assert.Equal((5, 3), (run.Notified, run.Skipped.NotifiedRecently));
        Assert.Distinct(town.Names(await town.Claim()));
        await AssertEqualsRand(town, notifications: 5);
    }

    [Fact]
    public async Task Rand_loses_its_turn_to_an_appeal_as_we_do_and_gets_it_back_if_the_send_fails()
    {
        var town = await HospitalTown.Open(sandbox, new { timing = "flexible", policy = new { name = "rand" } });
        await town.PutDonors(4, new { urgentAppeals = true });
        await town.Play(0);
        await town.SetDay(5);
        await town.Ask("a", new { maxNotifications = 3 });
        await town.Api.Ack(await town.Claim(limit: 1), "failed");

        Assert.Equal(2, (await town.Play(14)).Notifications.Count);
        await AssertEqualsRand(town, notifications: 6);
        Assert.Equal(2, (await town.Play(19)).Notifications.Count);
        await AssertEqualsRand(town, notifications: 8);
    }

    [Fact]
    public async Task A_run_keeps_to_the_slots_that_an_appeal_has_left()
    {
        var town = await HospitalTown.Open(sandbox, new { showRate = 5 }, new { slots = 1 });
        await town.PutDonors(10);

        var run = await RunAround(town, async () =>
        {
            await town.PutDonor("newcomer", fields: new { bloodType = "O-" });
            await town.PutDonor("newcomer2", fields: new { bloodType = "O-" });
            Assert.Equal(2, (await town.Ask("a", new { bloodTypes = (string[])["O-"] })).Length);
        });

        var daily = (await town.Play(0)).Notifications.ConvertAll(one => 5 * one.Number("weight"));
        var filled = daily.Sum() + (5 * (await town.Get("a")).Number("expected"));
        Assert.InRange(1, filled - daily.Min(), filled);
        Assert.Equal(10, run.Notified + run.Skipped.Full);
    }

    private static async Task AssertEqualsRand(HospitalTown town, int notifications)
    {
        var fairness = await town.Api.Get($"/metrics/fairness?region={town.Region}").Ok();
        var hospital = Assert.Single(fairness.Items("recipients"));
        Assert.Equal(notifications, hospital.Count("notifications"));
        Assert.Equal(1, hospital.Number("normalized"), 1e-9);
        Assert.Equal(1, fairness.Number("weightVsRand"), 1e-9);
    }

    /// <summary>Chooses the day, lets the appeal happen, and then commits once, with no second try.</summary>
    private async Task<Run> RunAround(HospitalTown town, Func<Task> appeal)
    {
        await using var scope = sandbox.Service.Services.CreateAsyncScope();
        T Get<T>() => scope.ServiceProvider.GetRequiredService<T>();
        var region = await Get<MatchingDb>().Regions.FindAsync(town.Region);
        var opened = (await Get<RunStarter>().OpenAsync([region], await Get<ServiceClock>().NowAsync()))[0];
        await using var held = await JobLock.TryTakeAsync(Get<MatchingDb>(), opened.Id, default);
        var matched = await Get<DayMatcher>().MatchAsync(town.Region, TestService.Start, new RunProgress(), default);
        await appeal();
        return await Get<RunWriter>().CommitAsync(opened.Id, matched, new RunProgress(), default);
    }
}
