using MatchingService.Api.Host;
using MatchingService.Api.Tests.Access;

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

    [Fact]
    public async Task Erased_ids_are_told_from_waiting_ones_and_regions_get_a_least_age()
    {
        var database = await new StoredDatabase("6a080cb").Restore();
        await TestPostgres.Query<int>(
            database,
            """
            UPDATE regions SET min_age = 16 WHERE id = 'need';
            INSERT INTO erased_donors (id_hash, region_id, erased_on, opted_out, last_notified_on)
            SELECT erased_hash(id), region, day::date, barred, notified::date FROM (VALUES
                ('first-release', NULL, NULL, true, NULL), ('unbarred', 'floor', '2027-03-01', false, NULL),
                ('notified', 'floor', '2027-03-01', true, '2027-02-01'), ('audited', 'default', '2027-03-23', true, NULL),
                ('listed', 'floor', '2027-03-01', true, NULL), ('restored', NULL, '2027-03-01', true, '2027-02-01')
            ) AS kept (id, region, day, barred, notified)
            """
        );
        await using var service = await StoredDatabase.Serve(database, ProcessRole.Api);
        string[] ids = ["first-release", "unbarred", "notified", "audited", "listed", "restored"];

        var file = "id,lat,lon" + string.Concat(ids.Select(id => $"\n{id},1,2"));
        var report = await service.Api.Call("POST /donors/import", file).Ok();

        Assert.Equal((4, 2), (report.Count("erased"), report.Count("created")));
        Assert.Equal(
            ["listed", "restored"],
            await service.Query<string>("SELECT id FROM donors WHERE latitude = 1 AND opted_out ORDER BY id")
        );
        Assert.Equal(
            [18, 18, 16, 18, 18],
            (await service.Api.List("/regions")).Select(region => region.Count("minAge"))
        );
    }

    [Fact]
    public async Task An_unsent_notification_that_a_new_rule_bars_is_cancelled()
    {
        var database = await new StoredDatabase("6a080cb").Restore();
        var child = await TestPostgres.Query<string>(
            database,
            """
            UPDATE installation SET sandbox_now = sandbox_now - interval '1 day';
            UPDATE donors SET age = 10 WHERE id = (
                SELECT donor_id FROM notifications WHERE status = 'chosen' AND region_id <> 'need' ORDER BY id DESC LIMIT 1) RETURNING id
            """
        );
        var status = $"SELECT status FROM notifications WHERE donor_id = '{child.Single()}' ORDER BY id DESC LIMIT 1";
        Assert.Equal(["chosen"], await TestPostgres.Query<string>(database, status));

        await using var service = await StoredDatabase.Serve(database, ProcessRole.Api);

        Assert.Equal(["cancelled"], await service.Query<string>(status));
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
