using MatchingService.Api.Host;

namespace MatchingService.Api.Tests.Releases;

/// <summary>Rows that a release kept in another form are given today's form once, by the upgrade.</summary>
public class StoredRowTests
{
    [Fact]
    public async Task Histories_priorities_donations_and_leases_are_carried_over()
    {
        var database = await new StoredDatabase(Release.First.Name).Restore();
        var leased = await TestPostgres.Query<Guid>(
            database,
            """
            UPDATE donors SET last_donated_on = '2025-01-01', reported_donation_on = '2062-03-02' WHERE id = 'floor-0';
            UPDATE installation SET sandbox_now = sandbox_now - interval '1 day';
            UPDATE notifications SET leased_until = NULL WHERE status = 'chosen';
            UPDATE notifications SET leased_until = matching_now() + interval '1 minute'
            WHERE id = (SELECT id FROM notifications WHERE status = 'chosen' ORDER BY id DESC LIMIT 1) RETURNING id
            """
        );
        await using var service = await StoredDatabase.Serve(database, ProcessRole.Api);
        var api = service.Api;

        var notifications = await service.Query<string>(
            """
            SELECT concat_ws(' ', donor_id, count(*) FILTER (WHERE status <> 'failed'), count(*) FILTER (WHERE meaningful_action))
            FROM notifications GROUP BY donor_id HAVING count(*) FILTER (WHERE status <> 'failed') > 0 ORDER BY donor_id
            """
        );
        var histories = await service.Query<string>(
            """
            SELECT concat_ws(' ', id, notification_count, coalesce(cardinality(acted_at), 0)) FROM donors
            WHERE notification_count > 0 ORDER BY id
            """
        );
        Assert.Equal(notifications, histories);
        Assert.Contains(histories, history => !history.EndsWith(" 0", StringComparison.Ordinal));

        // A past day keeps the priority that held at the upgrade.
        async Task<double> Normalized() =>
            (await api.Get("/metrics/fairness?region=default").Ok())
                .Items("recipients")
                .Single(one => one.Text("id") == "default-r1")
                .Number("normalized");
        var before = await Normalized();
        await service.Execute("UPDATE recipients SET priority = 4 WHERE id = 'default-r1'");
        Assert.Equal(before, await Normalized());

        await api.Delete("/feedback?action=donation&donorId=floor-0&date=2062-03-02").Ok();
        Assert.InRange((await api.Get("/donors/floor-0").Ok()).Text("lastDonatedOn"), "2025-01-01", "2027-03-31");

        async Task<IEnumerable<Guid>> Claim() =>
            (await api.Post("/notifications/claim", new { limit = 1000, leaseSeconds = 600 }).Ok())
                .Items()
                .Select(one => (Guid)one["id"]);
        Assert.DoesNotContain(leased.Single(), await Claim());
        await service.Execute("UPDATE installation SET sandbox_now = sandbox_now + interval '1 minute'");
        Assert.Equal(leased, await Claim());
    }

    [Theory]
    [InlineData("UPDATE regions SET radius_km = 14 WHERE id = 'need'")]
    [InlineData("UPDATE recipients SET latitude = 18.51 WHERE id = 'need-r0'")]
    public async Task A_plan_that_was_out_of_date_before_the_upgrade_is_made_again(string change)
    {
        var database = await new StoredDatabase("6a080cb").Restore();
        await TestPostgres.Query<int>(database, change);
        await using var service = await StoredDatabase.Serve(database);

        var runs = (await service.Api.MatchToday()).Runs.ToDictionary(run => run.Text("region"));

        Assert.Equal(runs["need"].Text("date"), runs["need"]["plan"].Text("from"));
        Assert.NotEqual(runs["planned"].Text("date"), runs["planned"]["plan"].Text("from"));
    }
}
