using System.Net;
using MatchingService.Engine.Imports;
using MatchingService.Storage.Records;
using Npgsql;

namespace MatchingService.Api.Tests.Features.Monitoring;

public class RunGaugeTests
{
    [Fact]
    public async Task A_run_is_overdue_from_the_local_run_time_until_one_completes()
    {
        await using var service = await TestService.Sandbox();
        await service
            .Api.Put(
                "/regions/pune",
                new
                {
                    timeZone = "Asia/Kolkata",
                    runAt = "23:30",
                    policy = new { name = "max" },
                }
            )
            .Ok();
        await service.Api.AddRecipient("bank", region: "pune");
        await service.Api.AddDonors(3, region: "pune");
        var fresh = await Scrape.Of(service);
        Assert.Equal((3, 1), (fresh["donors", "pune"], fresh["recipients", "pune"]));
        Assert.DoesNotContain(fresh.OwnLines, line => line.StartsWith("matching_run_", StringComparison.Ordinal));

        var run = (await service.Api.MatchToday()).Runs.Single(run => run.Text("region") == "pune");

        var early = await Scrape.At(service, "2026-03-03T23:29:00+05:30");
        Assert.Equal(
            (0, 107_940, 3),
            (early["run_overdue_seconds", "pune"], early["run_age_seconds", "pune"], early["run_notified", "pune"])
        );
        Assert.Equal(
            run["stageSeconds"].AsObject().Sum(stage => (double)stage.Value),
            early["run_duration_seconds", "pune"].Value,
            3
        );
        var pastMidnight = await Scrape.At(service, "2026-03-04T01:30:00+05:30");
        Assert.Equal(7_200, pastMidnight["run_overdue_seconds", "pune"]);
        Assert.Null(pastMidnight["run_overdue_seconds", "default"]);
        await service.Api.MatchToday();
        Assert.Equal(0, (await Scrape.Of(service))["run_overdue_seconds", "pune"]);
        Assert.Null((await Scrape.At(service, "2026-02-01T12:00:00Z"))["run_age_seconds", "pune"]);
    }

    [Fact]
    public async Task A_fallback_and_a_failed_run_show_in_their_own_regions_until_they_are_mended()
    {
        await using var service = await TestService.Sandbox(
            ("Matching:MaxPlanEdgeDays", "1"),
            ("Serilog:MinimumLevel:Default", "Fatal"),
            ("Serilog:MinimumLevel:Override:Hangfire", "Fatal")
        );
        foreach (var (region, name) in new[] { ("large", "adaptmatch"), ("broken", "max") })
        {
            await service.Api.Put($"/regions/{region}", new { policy = new { name } }).Ok();
            await service.Api.AddRecipient(region, region: region);
            await service.Api.AddDonors(3, prefix: region, region: region);
        }

        await service.Execute("ALTER TABLE ledger ADD CONSTRAINT fault CHECK (recipient_id <> 'broken')");
        await service.Api.Post("/match/today?wait=600").Ok();

        var bad = await Scrape.At(service, "2026-03-02T14:00:00Z");
        Assert.Equal(
            (0, 1, 0),
            (bad["run_failed", "large"], bad["run_fallbacks", "large"], bad["run_overdue_seconds", "large"])
        );
        Assert.Equal(
            (1, null, 7_200),
            (bad["run_failed", "broken"], bad["run_fallbacks", "broken"], bad["run_overdue_seconds", "broken"])
        );

        await service.Execute("ALTER TABLE ledger DROP CONSTRAINT fault");
        await service.Api.Put("/regions/large", new { policy = new { name = "priced" } }).Ok();
        await service.Play(1);

        var good = await Scrape.Of(service);
        Assert.Equal((0, 0), (good["run_failed", "broken"], good["run_fallbacks", "large"]));
    }

    [Fact]
    public async Task Unsent_counts_what_can_still_be_sent_without_reading_donors_or_earlier_weeks()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.AddRecipient("bank");
        await service.Api.AddDonors(6, prefix: "person");
        await service.Play(0);
        var today = (await service.Play(14)).Notifications;
        await service
            .Api.Post(
                "/notifications/ack",
                new[]
                {
                    new { id = today[0].Text("id"), status = "sent" },
                    new { id = today[1].Text("id"), status = "failed" },
                }
            )
            .Ok();
        await service.Api.Post($"/donors/{today[2].Text("donorId")}/opt-out").Ok();

        await using (var connection = new NpgsqlConnection(service.ConnectionString + ";Pooling=false"))
        {
            await connection.OpenAsync();
            await using var hold = new NpgsqlCommand(
                "BEGIN; LOCK donors, feedback, notifications_2026_03_02",
                connection
            );
            await hold.ExecuteNonQueryAsync();

            var scrape = await Scrape.Of(service);
            Assert.Equal((3, 6), (scrape["notifications_unsent"], scrape["donors"]));
            Assert.Contains("http_route=\"/donors/{id}", scrape.Text);
            Assert.DoesNotContain("person", scrape.Text);
        }

        Assert.Equal(0, (await Scrape.At(service, $"{Town.Date(15)}T00:00:00Z"))["notifications_unsent"]);
    }

    [Fact]
    public async Task Only_viewers_scrape_and_figures_that_cannot_be_read_are_left_out()
    {
        await using var service = await TestService.Sandbox();
        foreach (
            var (key, status) in new[]
            {
                (null, HttpStatusCode.Unauthorized),
                (await service.NewKey(Role.Pipeline), HttpStatusCode.Forbidden),
                (await service.NewKey(Role.Viewer), HttpStatusCode.OK),
            }
        )
        {
            using var client = new ApiClient(service.Url, key);
            Assert.Equal(status, (await client.Get("/metrics")).Status);
        }

        await service.Execute("ALTER TABLE ledger RENAME TO hidden");
        Assert.Equal(["matching_database_up{} 0"], (await Scrape.Of(service)).OwnLines);

        await service.Execute("ALTER TABLE hidden RENAME TO ledger");
        Assert.Equal(
            [
                "matching_appeals_open{region=\"default\"} 0",
                "matching_appeals_short{region=\"default\"} 0",
                "matching_appeals_unsent{region=\"default\"} 0",
                "matching_calibration_notifications{region=\"default\"} 0",
                "matching_database_up{} 1",
                "matching_donors{region=\"default\"} 0",
                "matching_follow_ups_age_seconds{region=\"default\"} 0",
                "matching_follow_ups_unsent{region=\"default\"} 0",
                "matching_keys_suspended{} 0",
                "matching_learning_enabled{} 0",
                "matching_learning_failed{} 0",
                "matching_learning_rolled_back{} 0",
                "matching_notifications_unsent{region=\"default\"} 0",
                "matching_recipients{region=\"default\"} 0",
                "matching_sending_held{} 0",
                "matching_webhooks_off{} 0",
                "matching_webhooks_wait_seconds{} 0",
            ],
            (await Scrape.Of(service)).OwnLines
        );
    }
}
