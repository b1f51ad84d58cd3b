using System.Text.Json.Nodes;
using MatchingService.Api.Tests.Access;

namespace MatchingService.Api.Tests.Features.Donors;

public class DonorExportTests
{
    private const string Id = "donor-7731";

    /// <summary>Each table that holds something of a donor, and the parts of the export that show it.</summary>
    private static readonly Dictionary<string, string[]> Parts = new()
    {
        ["donors"] = ["donor", "history"],
        ["notifications"] = ["notifications"],
        ["follow_ups"] = ["followUps"],
        ["feedback"] = ["feedback"],
        ["donations"] = ["donations"],
        ["bookings"] = ["bookings"],
        ["planned_donors"] = ["preMatches"],
        ["expired_runs"] = ["expiredNotifications"],
        ["erased_donors"] = ["erased"],
        ["pending_opt_outs"] = ["donor"],
    };

    /// <summary>Columns that have another name in the export. Null is one that only says who the donor is.</summary>
    private static readonly Dictionary<string, string?> Renamed = new()
    {
        ["region_id"] = "region",
        ["donor_id"] = null,
        ["erased_donors.id_hash"] = null,
        ["erased_donors.key_hash"] = null,
        ["feedback.of_booking"] = null, // The bookings name their notifications.
        ["donors.opted_out"] = "optedIn",
        ["pending_opt_outs.id"] = "optedIn",
        ["pending_opt_outs.caller_regions"] = null, // They are the key's.
        ["donors.last_donated_on"] = "listedDonationOn",
        ["planned_donors.days"] = "date",
        ["planned_donors.recipients"] = "recipientId",
        ["planned_donors.probabilities"] = "probability",
        ["follow_ups.wording"] = "recipientName",
        ["follow_ups.moved_to_recipient_id"] = "movedTo",
        ["follow_ups.moved_to_date"] = "movedTo",
        ["follow_ups.moved_to_wording"] = "movedTo",
        ["expired_runs.run_id"] = "id",
        ["expired_runs.donor_hashes"] = null,
    };

    [Fact]
    public async Task The_export_has_every_table_and_column_that_holds_something_of_the_donor()
    {
        await using var service = await TestService.Sandbox(("Matching:RetentionDays", "10"));
        var api = service.Api;
        await api.Put(
                "/regions/default",
                new
                {
                    k = 7,
                    donationIntervalDays = 0,
                    policy = new { name = "nadaplp" },
                }
            )
            .Ok();
        await api.AddRecipient("bank");
        await api.AddDonor("another");
        await api.Put(
                $"/donors/{Id}",
                new
                {
                    latitude = 18.5,
                    longitude = Town.Longitude,
                    firstDay = Town.Date(0),
                    age = 34,
                    attributes = new { loyalty = 3 },
                }
            )
            .Ok();
        async Task<JsonNode> Notified(int day) =>
            (await service.Play(day)).Notifications.Single(one => one.Text("donorId") == Id);
        var dropped = await Notified(0);
        var kept = await Notified(28);
        await api.Post(
                "/feedback",
                new
                {
                    notificationId = kept.Text("id"),
                    action = "donation",
                    product = "plasma",
                }
            )
            .Ok();
        await api.Put("/recipients/bank/availability", new[] { new { date = Town.Date(28), available = false } }).Ok();
        await api.Call("POST /bookings/import", $"id,donor,site,date,status\nb,{Id},bank,{Town.Date(40)},cancelled")
            .Ok();
        await service.RunRetention();

        var answer = await api.Get($"/donors/{Id}/export");
        var export = answer.Json;
        var naming = await TablesThatName(service);

        Assert.DoesNotContain("another", answer.Text);
        Assert.True(JsonNode.DeepEquals(await api.Get($"/donors/{Id}").Ok(), export["donor"]));
        var notification = Assert.Single(export.Items("notifications"));
        Assert.Equal(
            (kept.Text("id"), 34, 3),
            (
                notification.Text("id"),
                notification["features"].Number("age"),
                notification["donorAttributes"].Number("loyalty")
            )
        );
        Assert.Equal("donation", Assert.Single(export.Items("feedback")).Text("action"));
        Assert.Equal("plasma", Assert.Single(export.Items("donations")).Text("kind"));
        Assert.Equal(dropped.Text("id"), Assert.Single(export.Items("expiredNotifications")).Text("id"));
        Assert.Equal(
            [(Town.Date(28), "bank"), (Town.Date(35), "bank"), (Town.Date(42), "bank"), (Town.Date(49), "bank")],
            export.Items("preMatches").Select(match => (match.Text("date"), match.Text("recipientId")))
        );

        await api.Post($"/donors/{Id}/opt-out").Ok();
        await api.Delete($"/donors/{Id}").Ok();
        var erased = await api.Get($"/donors/{Id}/export").Ok();

        Assert.Equal(
            (null, 0, true),
            (erased["donor"], erased.Items("notifications").Count, (bool)erased["erased"]["optedOut"])
        );
        Assert.Equal(Parts.Keys.Order(), naming.Union(await TablesThatName(service)).Order());
        export["erased"] = erased["erased"].DeepClone();
        foreach (var (table, parts) in Parts)
        {
            var fields = parts
                .SelectMany(part => (export[part] is JsonArray items ? items[0] : export[part]).AsObject())
                .Select(field => field.Key.ToLowerInvariant());
            var columns = await service.Query<string>(
                $"SELECT column_name::text FROM information_schema.columns WHERE table_name = '{table}'"
            );
            var wanted = columns.Select(column =>
                Renamed.GetValueOrDefault($"{table}.{column}", Renamed.GetValueOrDefault(column, column))
            );
            Assert.Empty(
                wanted.OfType<string>().Select(name => name.Replace("_", "").ToLowerInvariant()).Except(fields)
            );
        }
    }

    /// <summary>
    /// Those whose rows hold the donor's id or its hash, and those with a column for a donor's or a notification's id,
    /// even while they are empty.
    /// </summary>
    private static async Task<List<string>> TablesThatName(TestService service)
    {
        var hash = (await service.Query<string>($"SELECT left(encode(erased_hash('{Id}'), 'hex'), 16)"))[0];
        var byValue = (await service.AllRows()).Where(row => row.Contains(Id) || row.Contains(hash));
        var byColumn = await service.Query<string>(
            """
            SELECT relname::text FROM pg_attribute JOIN pg_class ON pg_class.oid = attrelid
            WHERE relkind IN ('r', 'p') AND NOT relispartition AND relnamespace = current_schema()::regnamespace
                AND attname ~ '(donor|notification)_?(id|hash)|^donor$|id_hash'
                AND relname <> 'follow_up_causes' -- Its rows never outlive their transaction.
            """
        );
        return [.. byValue.Select(row => row.Split(' ')[0]).Union(byColumn)];
    }
}
