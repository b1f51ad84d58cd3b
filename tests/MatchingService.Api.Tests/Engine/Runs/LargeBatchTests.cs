using MatchingService.Api.Tests.Harness;
using Npgsql;

namespace MatchingService.Api.Tests.Engine.Runs;

/// <summary>The database finds a large batch's donors by a scan. Every guarantee must hold on that path too.</summary>
public class LargeBatchTests
{
    private const int Donors = 600;

    [Theory]
    [InlineData("fixed")]
    [InlineData("flexible")]
    public async Task Changes_that_come_between_choosing_and_storing_all_hold(string timing)
    {
        await using var service = await WithCrowd(timing);
        var api = service.Api;
        await api.Put("/regions/other", new { }).Ok();
        await using var rival = new NpgsqlConnection($"{service.ConnectionString};Pooling=false");

        await using (var gate = await CommitGate.Close(service))
        {
            await api.Post("/match/today?region=default&wait=0").Ok();
            await gate.Holds(runs: 1);
            await service.Execute("UPDATE donors SET opted_out = true WHERE id = 'd1'");
            await api.AddDonor("d2", region: "other");
            await api.AddDonor("d3", firstDay: -3);
            await api.AddDonor("d4", km: 100);
            await api.Delete("/donors/d5").Ok();

            // These two commit while the run waits for their rows, and the second leaves the scan's reach.
            await TestPostgres.Query<object>(
                rival,
                """
                BEGIN;
                UPDATE donors SET opted_out = true WHERE id = 'd6';
                UPDATE donors SET opted_out = true, region_id = 'other' WHERE id = 'd7'
                """
            );
        }

        await Wait.Until(async () =>
            (
                await service.Query<long>(
                    $"SELECT count(*) FROM pg_stat_activity WHERE {rival.ProcessID} = ANY(pg_blocking_pids(pid))"
                )
            )[0] > 0
        );
        await new NpgsqlCommand("COMMIT", rival).ExecuteNonQueryAsync();
        var day = await api.MatchToday("region=default");

        var cancelled = await api.List("/notifications?status=cancelled");
        Assert.Equal(["d1", "d2", "d4", "d6", "d7"], cancelled.Select(one => one.Text("donorId")));
        Assert.Equal(Donors - 6, day.Notifications.Count);
        Assert.Equal(
            [Donors - 1, Donors - 6, Donors - 6, Donors - 6, Donors - 6],
            await service.Query<long>(
                $"""
                SELECT count(*) FROM donors WHERE last_notified_on = '{Town.Date(0)}' AND notification_count = 1
                UNION ALL SELECT sum(notifications) FROM action_tallies
                UNION ALL SELECT sum(notifications) FROM site_tallies
                UNION ALL SELECT sum(notifications) FROM visit_tallies
                UNION ALL SELECT sum(notifications) FROM group_tallies
                """
            )
        );
    }

    [Theory]
    [InlineData("fixed")]
    [InlineData("flexible")]
    public async Task One_donor_within_K_days_or_named_twice_makes_the_database_refuse_them_all(string timing)
    {
        await using var service = await WithCrowd(timing);
        await service.Api.MatchToday();
        Task Insert(string donorId) =>
            service.Execute(
                $"""
                SELECT notification_partition('{Town.Date(14)}');
                INSERT INTO notifications (id, run_id, date, region_id, donor_id, recipient_id, arm, weight, distance_km, candidates, status, meaningful_action, features)
                SELECT (left(first_id_of(date + 14)::text, 8) || substr(id::text, 9))::uuid, run_id, date + 14, region_id, {donorId}, recipient_id, arm, weight, 1, 1, status, false, features
                FROM notifications
                """
            );
        Task SetLast(int day) =>
            service.Execute($"UPDATE donors SET last_notified_on = '{Town.Date(day)}' WHERE id = 'd9'");

        var twice = await Assert.ThrowsAsync<PostgresException>(() => Insert("replace(donor_id, 'd599', 'd598')"));
        await SetLast(day: 1);
        var tooSoon = await Assert.ThrowsAsync<PostgresException>(() => Insert("donor_id"));
        await SetLast(day: 0);
        await Insert("donor_id");

        Assert.Equal(("MS001", "MS001"), (twice.SqlState, tooSoon.SqlState));
        Assert.Equal([Donors], await service.Query<long>("SELECT count(*) FROM donors WHERE notification_count = 2"));
    }

    [Fact]
    public async Task A_flexible_day_notes_rands_turns_without_moving_any_donor_off_their_page()
    {
        await using var service = await WithCrowd("flexible");
        const string Pages = "SELECT (ctid::text::point)[0] FROM donors ORDER BY id";
        var before = await service.Query<double>(Pages);

        await service.Api.MatchToday();

        Assert.Equal(
            [TestService.Start],
            await service.Query<DateOnly?>("SELECT DISTINCT rand_notified_on FROM donors")
        );
        Assert.Equal(before, await service.Query<double>(Pages));
    }

    private static async Task<TestService> WithCrowd(string timing)
    {
        var service = await TestService.Sandbox();
        await service.Api.Put("/regions/default", new { timing, policy = new { name = "max" } }).Ok();
        await service.Api.AddRecipient("bank");
        await service.Api.AddCrowd("d", Donors);
        Assert.Equal(
            [true],
            await service.Query<bool>($"SELECT likely_donors(r, '{Town.Date(0)}', {Donors}) IS NOT NULL FROM regions r")
        );
        return service;
    }
}
