using System.Globalization;
using Hangfire;
using Hangfire.Storage;
using MatchingService.Api.Host;
using MatchingService.Api.Jobs;
using MatchingService.Engine.Imports;
using MatchingService.Storage.Records;
using Microsoft.Extensions.DependencyInjection;

namespace MatchingService.Api.Tests.Jobs;

[StartsEarly]
public class ScheduleTests
{
    [Fact]
    public async Task The_recurring_job_fires_at_the_regions_local_time_and_completes_a_run()
    {
        await using var service = await TestService.On(await TestPostgres.NewDatabase(), new());
        var zone = ZoneAtMidday();
        await service
            .Api.Put(
                "/regions/live",
                new
                {
                    k = 1,
                    timeZone = zone.Id,
                    runAt = "23:00",
                }
            )
            .Ok();
        await service.Api.AddRecipient("bank", region: "live");
        await service.Api.AddDonor("d", firstDay: null, region: "live");

        var soon = TimeZoneInfo.ConvertTime(DateTimeOffset.UtcNow.AddSeconds(70), zone);
        await service
            .Api.Put(
                "/regions/live",
                new
                {
                    k = 1,
                    timeZone = zone.Id,
                    runAt = $"{soon:HH:mm}",
                }
            )
            .Ok();

        await Wait.Until(async () => await service.Api.List("/notifications?region=live") is [_]);
        var run = Assert.Single(await service.Api.List("/match/runs?region=live"));
        Assert.Equal($"{soon:HH:mm}", $"{TimeZoneInfo.ConvertTime((DateTimeOffset)run["startedAt"], zone):HH:mm}");
        await service
            .Api.Put("/sandbox/clock", new { now = "2030-01-01T00:00:00Z" })
            .Refused(System.Net.HttpStatusCode.NotFound);
    }

    [Fact]
    public async Task A_service_that_was_down_at_run_time_runs_today_when_it_returns_and_no_earlier_day()
    {
        var database = await TestPostgres.NewDatabase();
        await using (var before = await TestService.On(database, new() { Role = ProcessRole.Api }))
        {
            await before.Api.Put("/regions/past", new { timeZone = ZoneAtMidday().Id, runAt = "06:00" }).Ok();
            await before.Api.Put("/regions/ahead", new { timeZone = ZoneAtMidday().Id, runAt = "23:00" }).Ok();
            var then = DateTimeOffset.UtcNow.AddDays(-3);
            await before.Execute(
                $"""
                UPDATE hash SET value = '{then.ToUnixTimeMilliseconds()}' WHERE key ~ 'match:(past|ahead)' AND field IN ('CreatedAt', 'NextExecution');
                UPDATE "set" SET score = {then.ToUnixTimeSeconds()} WHERE value ~ 'match:(past|ahead)'
                """
            );
        }

        await using var service = await TestService.On(database, new());

        await Wait.Until(async () =>
            (
                await service.Query<long>(
                    "SELECT count(*) FROM job WHERE statename = 'Succeeded' AND arguments::text ~ 'past|ahead'"
                )
            )[0] >= 2
        );
        Assert.Equal(
            (await service.Api.Get("/regions/past").Ok()).Text("today"),
            Assert.Single(await service.Api.List("/match/runs?region=past")).Text("date")
        );
        Assert.Empty(await service.Api.List("/match/runs?region=ahead"));
    }

    [Theory]
    [InlineData("America/New_York", "02:30", "2026-03-08", "2026-03-08T07:00:00Z")]
    [InlineData("America/New_York", "01:30", "2026-11-01", "2026-11-01T05:30:00Z")]
    [InlineData("America/Santiago", "00:30", "2026-09-06", "2026-09-06T04:00:00Z")]
    [InlineData("Europe/Dublin", "01:30", "2026-03-29", "2026-03-29T01:00:00Z")]
    public async Task A_skipped_or_repeated_hour_gives_one_run_for_the_local_day(
        string timeZone,
        string runAt,
        string date,
        string due
    )
    {
        await using var service = await TestService.Sandbox();
        await service.Api.Put("/regions/default", new { timeZone, runAt }).Ok();
        var dueAt = DateTimeOffset.Parse(due, CultureInfo.InvariantCulture);
        async Task<int> FireAt(int minutes)
        {
            await service.Api.Put("/sandbox/clock", new { now = dueAt.AddMinutes(minutes) }).Ok();
            await using var scope = service.Services.CreateAsyncScope();
            await scope.ServiceProvider.GetRequiredService<DailyJob>().ExecuteAsync(Region.DefaultId);
            return (await service.Api.List($"/match/runs?date={date}")).Count;
        }

        Assert.Equal((0, 1, 1), (await FireAt(-1), await FireAt(0), await FireAt(60)));
        var region = new Region
        {
            Id = "r",
            TimeZone = timeZone,
            RunAt = TimeOnly.Parse(runAt, CultureInfo.InvariantCulture),
        };
        Assert.Equal($"{dueAt.Minute} {dueAt.Hour} * * *", Schedule.CronOf(region, dueAt.AddHours(-22)));
        await service.Api.MatchToday();
    }

    [Fact]
    public async Task Calls_on_both_sides_of_UTC_midnight_in_one_local_day_share_one_run()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.Put("/regions/default", new { timeZone = "Asia/Kolkata" }).Ok();
        async Task<(string Id, string Date)> RunAt(string now)
        {
            await service.Api.Put("/sandbox/clock", new { now }).Ok();
            var run = (await service.Api.MatchToday()).Run;
            return (run.Text("id"), run.Text("date"));
        }

        var first = await RunAt("2026-03-02T18:30:00Z");

        Assert.Equal("2026-03-03", first.Date);
        Assert.Equal(first, await RunAt("2026-03-03T18:29:59Z"));
        Assert.Equal("2026-03-04", (await RunAt("2026-03-03T18:30:00Z")).Date);
        using var hangfire = service.Services.GetRequiredService<JobStorage>().GetConnection();
        Assert.Empty(hangfire.GetRecurringJobs());
    }

    [Fact]
    public async Task A_running_region_whose_time_is_moved_into_the_past_catches_up_and_a_new_one_waits()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.AddDonor("d");
        await service.Api.Put("/regions/new", new { }).Ok();
        await service.Play(0);
        await service.Api.SetDay(TestService.Start.AddDays(1));

        await using var scope = service.Services.CreateAsyncScope();
        await scope.ServiceProvider.GetRequiredService<DailyJob>().CatchUpAsync(CancellationToken.None);

        Assert.Equal(
            "default",
            Assert.Single(await service.Api.List($"/match/runs?date={Town.Date(1)}")).Text("region")
        );
    }

    // So that the test is far from the zone's midnight, whenever it runs.
    private static TimeZoneInfo ZoneAtMidday() =>
        TimeZoneInfo.FindSystemTimeZoneById($"Etc/GMT{DateTime.UtcNow.Hour - 12:+0;-0}");
}
