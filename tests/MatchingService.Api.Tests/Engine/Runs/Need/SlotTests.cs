using System.Text.Json.Nodes;
using MatchingService.Api.Commands.Simulate;
using MatchingService.Api.Host;

namespace MatchingService.Api.Tests.Engine.Runs.Need;

public class SlotTests
{
    private const double ShowRate = 4;

    [Fact]
    public async Task No_policy_and_no_experiment_passes_a_dates_slots_or_a_days_limit()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        string[] policies = ["rand", "max", "randmax", "nadaplp", "nadapopt", "adaptmatch", "priced"];
        foreach (var region in policies.Append("arms"))
        {
            var policy = new { name = region == "arms" ? "rand" : region };
            await api.Put(
                    $"/regions/{region}",
                    new
                    {
                        k = 3,
                        periodDays = 4,
                        noticeDays = 1,
                        visitDays = 2,
                        showRate = ShowRate,
                        dailyLimit = 30,
                        policy,
                    }
                )
                .Ok();
            await NeedTown.PutSite(api, $"{region}-near", km: 5, slots: 1, region: region);
            await NeedTown.PutSite(api, $"{region}-far", km: 12, slots: 2, region: region);
            await NeedTown.Import(api, 150, region);
        }

        var arms = new[] { "max", "priced" }.Select(name => new
        {
            name,
            share = 0.5,
            policy = new { name },
        });
        await api.Put(
                "/experiments/e",
                new
                {
                    region = "arms",
                    from = Town.Date(0),
                    to = Town.Date(3),
                    arms,
                }
            )
            .Ok();
        var runs = new List<JsonNode>();
        for (var day = 0; day < 4; day++)
        {
            runs.AddRange((await service.Play(day)).Runs.Where(run => run.Text("region") != "default"));
        }

        Assert.All(runs, run => Assert.InRange(run.Count("notified"), 1, 30));
        Assert.All(runs, run =>
            Assert.Equal(150, run.Count("notified") + run["skipped"].AsObject().Sum(reason => (int)reason.Value))
        );
        Assert.Contains(runs, run => run["skipped"].Count("dailyLimit") > 0);
        Assert.Contains(runs, run => run["skipped"].Count("full") > 0);
        var dates = (await api.List("/notifications"))
            .GroupBy(one => (Site: one.Text("recipientId"), one.Text("visitDate")))
            .ToList();
        Assert.All(dates, date =>
        {
            var withoutOne = NeedTown.Filled(date, ShowRate) - (date.Max(one => one.Number("weight")) * ShowRate);
            Assert.True(withoutOne < (date.Key.Site.EndsWith("near", StringComparison.Ordinal) ? 1 : 2), $"{date.Key}");
        });
        Assert.All(policies, policy =>
            Assert.Contains(dates, date => date.Key.Site == $"{policy}-near" && NeedTown.Filled(date, ShowRate) > 0.8)
        );
    }

    [Fact]
    public async Task A_failure_frees_its_part_and_lowered_slots_take_no_more_and_warn()
    {
        await using var service = await Drive(slots: 4);
        var api = service.Api;
        var first = (await service.Play(0)).Notifications;
        Assert.InRange(NeedTown.Filled(first, ShowRate), 4, 4.5);
        var full = await service.Play(1);
        Assert.Empty(full.Notifications);
        Assert.Empty(full.Run.Items("warnings"));

        await api.Post(
                "/notifications/ack",
                first.Skip(10).Select(one => new { id = one.Text("id"), status = "failed" })
            )
            .Ok();
        var refill = (await service.Play(2)).Notifications;
        Assert.InRange(NeedTown.Filled([.. first.Take(10), .. refill], ShowRate), 4, 4.5);

        var lowered = await SetSlots(api, 2);
        Assert.Contains("takes no more", (string)Assert.Single(lowered.Items("warnings")));
        var after = await service.Play(3);
        Assert.Empty(after.Notifications);
        Assert.Contains("has 2 slots", (string)Assert.Single(after.Run.Items("warnings")));
    }

    [Fact]
    public async Task Slots_that_another_replica_lowers_during_the_run_still_hold()
    {
        await using var service = await Drive(slots: 10);
        await using var replica = await TestService.On(
            service.ConnectionString,
            new Launch { Sandbox = true, Role = ProcessRole.Api }
        );
        await using (var gate = await CommitGate.Close(service))
        {
            await replica.Api.Post("/match/today?wait=0").Ok();
            await gate.Holds(runs: 1);
            await SetSlots(replica.Api, 2);
        }

        Assert.InRange(NeedTown.Filled((await service.Api.MatchToday()).Notifications, ShowRate), 2, 2.5);
    }

    [Fact]
    public async Task A_limit_spreads_flexible_timings_first_day_and_the_preview_shows_the_same_day()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put(
                "/regions/default",
                new
                {
                    timing = "flexible",
                    dailyLimit = 40,
                    policy = new { name = "max" },
                }
            )
            .Ok();
        await api.AddRecipient("bank");
        await NeedTown.Import(api, 100);
        var preview = await api.Post("/match/today?dryRun=true").Ok();

        Day[] days = [await service.Play(0), await service.Play(1), await service.Play(2)];

        Assert.Equal(
            [(40, 60), (40, 20), (20, 0)],
            days.Select(day => (day.Run.Count("notified"), day.Run["skipped"].Count("dailyLimit")))
        );
        Assert.Equal(100, days.SelectMany(day => day.DonorIds).Distinct().Count());
        Assert.Equal(days[0].DonorIds, preview["notifications"].Items().Select(one => one.Text("donorId")));
        Assert.True(
            days[0].Notifications.Min(one => one.Number("weight"))
                >= days[1].Notifications.Max(one => one.Number("weight"))
        );
    }

    [Fact]
    public async Task Under_floor_a_drive_fills_although_a_bank_is_nearer_to_every_donor()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        var policy = new
        {
            name = "priced",
            gamma = 1,
            fairness = "floor",
        };
        await api.Put(
                "/regions/default",
                new
                {
                    k = 7,
                    noticeDays = 3,
                    visitDays = 7,
                    policy,
                }
            )
            .Ok();
        await NeedTown.PutSite(api, "bank", km: 5, slots: null);
        await NeedTown.PutSite(api, "drive", km: -5, slots: null, kind: "event");
        await api.Put("/recipients/drive/availability", new[] { new { date = Town.Date(9), slots = 6 } }).Ok();
        await NeedTown.Import(api, 1_000);

        for (var day = 0; day <= 6; day++)
        {
            await service.Play(day);
        }

        Assert.InRange(NeedTown.Filled(await api.List("/notifications?recipientId=drive"), showRate: 1), 0.95 * 6, 6.1);
    }

    /// <summary>One drive on day 5, which every run from day 0 on can invite to.</summary>
    private static async Task<TestService> Drive(int slots)
    {
        var service = await TestService.Sandbox();
        await service
            .Api.Put(
                "/regions/default",
                new
                {
                    timing = "flexible",
                    visitDays = 7,
                    showRate = ShowRate,
                    policy = new { name = "rand" },
                }
            )
            .Ok();
        await NeedTown.PutSite(service.Api, "drive", km: 5, slots: null, kind: "event");
        await SetSlots(service.Api, slots);
        await NeedTown.Import(service.Api, 200);
        return service;
    }

    private static Task<JsonNode> SetSlots(ApiClient api, int slots) =>
        api.Put("/recipients/drive/availability", new[] { new { date = Town.Date(5), slots } }).Ok();
}
