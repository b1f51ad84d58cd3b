using MatchingService.Api.Tests.Harness;
using Npgsql;

namespace MatchingService.Api.Tests.Engine.Delivery;

public class LeaseTests
{
    [Fact]
    public async Task A_claim_rewrites_no_notification_and_one_that_it_passes_over_stays_free()
    {
        await using var service = await WithNotifications(6);
        const string Versions = "SELECT xmin::text || ctid FROM notifications ORDER BY id";
        var before = await service.Query<string>(Versions);

        await using (var rival = new NpgsqlConnection($"{service.ConnectionString};Pooling=false"))
        {
            await TestPostgres.Query<object>(
                rival,
                "BEGIN; UPDATE notifications SET status = 'cancelled' WHERE donor_id IN ('d001', 'd005')"
            );
            Assert.Equal(["d000", "d002"], await Claim(service, limit: 2));
            Assert.Equal(["d003", "d004"], await Claim(service));
            Assert.Empty(await Claim(service));
            await new NpgsqlCommand("ROLLBACK", rival).ExecuteNonQueryAsync(TestContext.Current.CancellationToken);
        }

        Assert.Equal(["d001", "d005"], await Claim(service));
        Assert.Empty(await Claim(service));
        Assert.Equal(before, await service.Query<string>(Versions));
    }

    [Theory]
    [InlineData(1, 3, 4)]
    [InlineData(0, 19)]
    public async Task An_ack_marks_none_of_those_that_lie_between_its_own(params int[] places)
    {
        await using var service = await WithNotifications(20);
        var all = (await service.Api.MatchToday()).Notifications;

        await service.Api.Ack(Enumerable.Reverse(places).Select(place => all[place]), "sent");

        var sent = await service.Api.List("/notifications?status=sent");
        Assert.Equal(places.Select(place => all[place].Text("id")), sent.Select(one => one.Text("id")));
    }

    [Fact]
    public async Task Acks_look_for_each_days_partition_under_the_name_that_it_is_made_with()
    {
        var agree = await TestPostgres.Query<bool>(
            await TestPostgres.NewDatabase(),
            "SELECT notification_partition(day) = notification_partition_name(day) "
                + "FROM generate_series(0, 9) AS later, LATERAL (SELECT date '2026-12-26' + later AS day) AS days"
        );

        Assert.Equal(Enumerable.Repeat(true, 10), agree);
    }

    [Fact]
    public async Task Each_ack_of_a_mixed_batch_counts_once_whichever_week_it_is_of()
    {
        await using var service = await WithNotifications(3);
        var old = (await service.Api.MatchToday()).Notifications.ConvertAll(one => one.Text("id"));
        var recent = (await service.Play(14)).Notifications.ConvertAll(one => one.Text("id"));
        await service.Api.Delete("/donors/d002").Ok();
        (string Id, string Status)[] acks =
        [
            (old[0], "sent"),
            (recent[0], "sent"),
            (recent[0], "sent"),
            (recent[1], "failed"),
            (old[1], "failed"),
            (old[1], "sent"),
            (recent[2], "sent"),
        ];

        var result = await service.Api.Post("/notifications/ack", acks.Select(ack => new { ack.Id, ack.Status })).Ok();

        Assert.Equal((4, 2, 1), (result.Count("updated"), result.Count("unchanged"), result.Count("erased")));
        Assert.Equal(
            ["sent", "sent", "sent", "failed"],
            (await service.Api.List("/notifications")).Select(one => one.Text("status"))
        );
    }

    [Fact]
    public async Task Retention_removes_the_leases_of_days_that_have_ended()
    {
        await using var service = await WithNotifications(1);
        await Claim(service);
        await service.Play(14);
        await Claim(service);

        await service.RunRetention();

        Assert.Equal([1L], await service.Query<long>("SELECT count(*) FROM leases"));
        Assert.Empty(await Claim(service));
    }

    private static async Task<TestService> WithNotifications(int count)
    {
        var service = await TestService.Sandbox();
        await service.Api.AddRecipient("bank");
        await service.Api.AddDonors(count);
        await service.Api.MatchToday();
        return service;
    }

    private static async Task<IEnumerable<string>> Claim(TestService service, int limit = 100) =>
        (await service.Api.Post("/notifications/claim", new { limit }).Ok()).Items().Select(one => one.Text("donorId"));
}
