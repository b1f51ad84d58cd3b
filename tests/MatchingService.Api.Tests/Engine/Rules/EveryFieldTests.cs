using System.Text.Json.Nodes;
using MatchingService.Storage.Records;
using Microsoft.EntityFrameworkCore;

namespace MatchingService.Api.Tests.Engine.Rules;

/// <summary>
/// Each field is changed in two like regions: one after its run, and one that has not run. The first's list and claim
/// must agree with the second's preview. A rule that reads a field without saying so fails here.
/// </summary>
public class EveryFieldTests
{
    private const string Today = "date '2026-03-02'";
    private const string Plasma = """'[{"product": "plasma", "intervalDays": 50}]'""";

    /// <summary>Ids, and what a run itself writes.</summary>
    private static readonly string[] NotChanged =
    [
        "regions.id",
        "donors.id",
        "recipients.id",
        "donors.last_notified_on",
        "donors.previous_notified_on",
    ];

    private static readonly Change[] Barring =
    [
        new("regions.k", "7"),
        new("regions.radius_km", "4"),
        new("regions.donation_interval_days", "41"),
        new("regions.donation_rules", """'[{"product": "whole", "intervalDays": 1, "maxPerYear": 1}]'"""),
        new("regions.min_age", "40"),
        new("regions.max_age", "30"),
        new("regions.holdout_share", "1"),
        new("donors.region_id", "'default'"),
        new("donors.latitude", "19"),
        new("donors.longitude", "75"),
        new("donors.blood_type", "5"),
        new("donors.opted_out", "true"),
        new("donors.awaits_consent", "true"),
        new("donors.unreachable", "true"),
        new("donors.booked_until", Today),
        new("donors.appeals_only", "true"),
        new("donors.open_deferral", "'flag'"),
        new("donors.birth_date", "'2008-03-03'", new Change("donors.birth_year, birth_date", "2008, '2008-03-02'")),
        new("donors.cycle_start", $"{Today} + 3"),
        new("donors.last_donated_on", $"{Today} - 29"),
        new("donors.reported_donation_on", $"{Today} - 29"),
        new(
            "donors.donation_dates",
            $"ARRAY[{Today} - 29]",
            new Change("donors.donation_dates, donation_products", $"ARRAY[{Today} - 40], '{{0}}'"),
            new("regions.donation_rules", Plasma)
        ),
        new(
            "donors.donation_products",
            "'{1}'",
            new Change("donors.donation_dates, donation_products", $"ARRAY[{Today} - 40], '{{0}}'"),
            new("regions.donation_rules", Plasma)
        ),
        new("donors.paused_until", Today),
        new("donors.deferred_until", Today),
        new(
            "donors.sex",
            "'female'",
            new Change("regions.donation_rules", """'[{"product": "whole", "sex": "female", "intervalDays": 50}]'""")
        ),
        new("donors.birth_year", "2015"),
        new("donors.age", "70", new Change("donors.birth_year", "NULL")),
        new("donors.k", "7"),
        new("donors.radius_km", "4"),
        new("donors.other_places", "NULL", new Change("donors.latitude, other_places", "19, '{18.5,73.85}'")),
        new("donors.visit_weekdays", "'{6,7}'"),
        new("recipients.region_id", "'default'"),
        new("recipients.latitude", "19"),
        new("recipients.longitude", "75"),
        new("recipients.kind", "'event'"),
        new("recipients.blood_types", "'{0}'"),
        new("recipients.product", "'plasma'"),
        new("recipients.retired", "true"),
        new("recipients.closed_by", "'list'"),
        new("recipients.open_weekdays", "'{6,7}'"),
        new("recipients.closed_dates", $"ARRAY[{Today}]"),
        new("recipients.slots", "0"),
    ];

    private static readonly Change[] Harmless =
    [
        new("regions.time_zone", "'Europe/Paris'"),
        new("regions.run_at", "'09:00'"),
        new("regions.timing", "'flexible'"),
        new("regions.period_days", "7"),
        new("regions.policy", """'{"name": "rand"}'"""),
        new("regions.model_id", "(SELECT id FROM models)"),
        new("regions.appeal_gap_days", "9"),
        new("regions.notice_days", "2"),
        new("regions.visit_days", "3"),
        new("regions.show_rate", "0.5"),
        new("regions.daily_limit", "1"),
        new("regions.target_stock_days", "9"),
        new("regions.volume", "'needed'"),
        new("regions.reminder_days", "2"),
        new("regions.send_from", "'00:00'"),
        new("regions.send_until", "'23:59'"),
        new("regions.message_cost", "0.1"),
        new("regions.first_period_start", $"{Today} - 1"),
        new("donors.first_day", $"{Today} - 3"),
        new("donors.urgent_appeals", "true"),
        new("donors.entered_on", Today),
        new("donors.opted_out_on", Today),
        new("donors.city", "'Pune'"),
        new("donors.friend_count", "3"),
        new("donors.hub_views30d", "3"),
        new("donors.active_days30d", "3"),
        new("donors.joined_on", $"{Today} - 3"),
        new("donors.attributes", """'{"loyalty": 1}'"""),
        new("donors.rand_notified_on", $"{Today} - 3"),
        new("donors.last_action_on", $"{Today} - 3"),
        new("donors.notification_count", "3"),
        new("donors.acted_at", "'{elsewhere}'"),
        new("donors.gave_at", "'{elsewhere}'"),
        new("donors.gave_on", "'{2020-01-01}'"),
        new("donors.home_recipient_id", "'elsewhere'"),
        new("recipients.address", "'1 High Street'"),
        new("recipients.hours", "'9 to 5'"),
        new("recipients.closed_on_holidays", "true"),
        new("recipients.name", "'Hall'"),
        new("recipients.priority", "2"),
        new("recipients.attributes", """'{"parking": 1}'"""),
    ];

    [Fact]
    public async Task After_a_change_to_any_field_the_list_the_claim_and_a_fresh_preview_agree()
    {
        await using var service = await TestService.Sandbox();
        Change[] changes = [.. Barring, .. Harmless];
        await using (var db = service.NewContext())
        {
            var fields = new[] { typeof(Region), typeof(Donor), typeof(Recipient) }
                .Select(db.Model.FindEntityType)
                .SelectMany(table =>
                    table.GetProperties().Select(field => $"{table.GetTableName()}.{field.GetColumnName()}")
                );
            Assert.Equal(fields.Except(NotChanged).Order(), changes.Select(change => change.Field).Order());
        }

        await service.Execute(string.Concat(changes.Select(change => NewRegion($"ran {change.Field}", change))));
        Assert.Equal(changes.Length, (await service.Api.MatchToday()).Notifications.Count);
        await service.Execute(string.Concat(changes.Select(change => NewRegion($"fresh {change.Field}", change))));
        await service.Execute(
            string.Concat(
                changes.Select(change => change.In($"ran {change.Field}") + change.In($"fresh {change.Field}"))
            )
        );

        var previewed = (await service.Api.Post("/match/today?dryRun=true&limit=1000").Ok())["notifications"].Items();
        var listed = await service.Api.List("/notifications?status=chosen");
        var claimed = (await service.Api.Post("/notifications/claim", new { limit = 1000 }).Ok()).Items();

        var offered = Harmless.Select(change => change.Field).Order().ToList();
        Assert.Equal(offered, FieldsOf(previewed, "fresh "));
        Assert.Equal(offered, FieldsOf(previewed, "ran "));
        Assert.Equal(offered, FieldsOf(listed, "ran "));
        Assert.Equal(offered, FieldsOf(claimed, "ran "));
    }

    [Fact]
    public async Task A_longer_donation_interval_cancels_what_it_bars_and_has_the_plan_made_again()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        var policy = new { name = "nadaplp", gamma = 0 };
        await api.Put("/regions/default", new { k = 2, policy }).Ok();
        await api.AddRecipient("bank");
        await api.AddDonors(2);
        await api.AddDonor("later", firstDay: 1);
        await api.Post(
                "/feedback",
                new
                {
                    donorId = "d000",
                    action = "donation",
                    occurredAt = $"{Town.Date(-60)}T10:00:00Z",
                }
            )
            .Ok();
        Assert.Equal(["d000", "d001"], (await service.Play(0)).DonorIds.Order());

        await api.Put(
                "/regions/default",
                new
                {
                    k = 2,
                    policy,
                    donationIntervalDays = 90,
                }
            )
            .Ok();

        Assert.Equal(
            "d001",
            Assert.Single((await api.Post("/notifications/claim", new { limit = 9 }).Ok()).Items()).Text("donorId")
        );
        Assert.Equal(Town.Date(1), (await service.Play(1)).Run["plan"].Text("from"));
        Assert.Equal(Town.Date(1), (await service.Play(2)).Run["plan"].Text("from"));
    }

    [Fact]
    public async Task An_appeal_whose_radius_shrinks_cancels_those_beyond_it()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.AddRecipient("bank");
        await api.AddDonor("near", km: 1);
        await api.AddDonor("far", km: 9);
        Assert.Equal(
            2,
            (await api.Put("/appeals/a", new { recipientId = "bank", actions = 5 }).Ok()).Count("notified")
        );

        await api.Put(
                "/appeals/a",
                new
                {
                    recipientId = "bank",
                    actions = 5,
                    radiusKm = 5,
                }
            )
            .Ok();

        Assert.Equal(
            "near",
            Assert.Single((await api.Post("/notifications/claim", new { limit = 9 }).Ok()).Items()).Text("donorId")
        );
    }

    private static List<string> FieldsOf(List<JsonNode> notifications, string prefix) =>
        [
            .. notifications
                .Select(one => one.Text("region"))
                .Where(id => id.StartsWith(prefix, StringComparison.Ordinal))
                .Select(id => id[prefix.Length..])
                .Order(),
        ];

    // An O+ man of 36, 5 km from a bank for A+ patients. He gave 40 days ago, and was notified 6 days ago.
    private static string NewRegion(string id, Change change) =>
        $$"""
            INSERT INTO regions (id, time_zone, run_at, k, radius_km, timing, period_days, donation_interval_days, policy, min_age, max_age)
            VALUES ('{{id}}', 'UTC', '06:00', 3, 15, 'fixed', 28, 30, '{"name": "max"}', 18, 65);
            INSERT INTO recipients (id, region_id, latitude, longitude, kind, blood_types, priority, retired)
            VALUES ('{{id}}', '{{id}}', 18.5, 73.85, 'static', '{3}', 1, false);
            INSERT INTO donors (id, region_id, latitude, longitude, blood_type, opted_out, cycle_start, sex, birth_year, last_donated_on, last_notified_on)
            VALUES ('{{id}}', '{{id}}', 18.545, 73.85, 1, false, {{Today}}, 'male', 1990, {{Today}} - 40, {{Today}} - 6);
            {{string.Concat(change.Given.Select(given => given.In(id)))}}
            """;

    /// <param name="Given">What the region needs before its run, for the field to matter.</param>
    private sealed record Change(string Field, string Value, params Change[] Given)
    {
        public string In(string id) =>
            $"UPDATE {Field.Split('.')[0]} SET ({Field.Split('.')[1]}) = ROW({Value}) WHERE id = '{id}';";
    }
}
