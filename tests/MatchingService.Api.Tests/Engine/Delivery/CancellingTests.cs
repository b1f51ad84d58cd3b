using System.Text.Json.Nodes;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Engine.Delivery;

public class CancellingTests
{
    private static readonly object FarAway = new { latitude = Town.LatitudeAt(500), longitude = Town.Longitude };

    /// <summary>Each change has a region of its own, with a donor and an event of the same name.</summary>
    private static readonly Change[] Changes =
    [
        new("closed", "recipient", (api, id) => Availability(api, id, new { date = Town.Date(0), available = false })),
        new("cleared", "recipient", (api, id) =>
            Availability(api, id, new { date = Town.Date(0), available = (bool?)null })
        ),
        new("no-slots", "recipient", (api, id) => Availability(api, id, new { date = Town.Date(0), slots = 0 })),
        new("imported", "recipient", (api, id) =>
            Import(api, "availability", $"recipientId,date,available\n{id},{Town.Date(0)},no")
        ),
        new("retired", "recipient", (api, id) => api.Delete($"/recipients/{id}").Ok()),
        new("site-moved", "recipient", (api, id) => api.AddRecipient(id, km: 500, region: id, kind: "event")),
        new("site-left", "recipient", (api, id) => api.AddRecipient(id, kind: "event")),
        new("site-groups", "recipient", (api, id) =>
            api.AddRecipient(id, region: id, kind: "event", bloodTypes: ["O-"])
        ),
        new("donor-moved", "donor", (api, id) => Import(api, "donors", $"id,lat,lon\n{id},23.1,73.8")),
        new("donor-left", "donor", (api, id) => api.AddDonor(id, bloodType: "A+")),
        new("donor-group", "donor", (api, id) => api.AddDonor(id, region: id, bloodType: "B+")),
        new("deferred", "donor", (api, id) => PutDonor(api, id, "deferredUntil", Town.Date(0))),
        new("opted-out", "donor", (api, id) => api.Post($"/donors/{id}/opt-out").Ok()),
        new("moved-near", null, (api, id) => api.AddDonor(id, km: 14, region: id, bloodType: "O-")),
        new("was-deferred", null, (api, id) => PutDonor(api, id, "deferredUntil", Town.Date(-1))),
        new("closed-later", null, (api, id) => Availability(api, id, new { date = Town.Date(1), available = false })),
        new("smaller-radius", "donor", (api, id) =>
            api.Put($"/regions/{id}", new { radiusKm = 1, timing = "flexible" }).Ok()
        ),
    ];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_change_that_ends_a_notification_cancels_it_and_K_still_holds(bool duringTheRun)
    {
        await using var service = await TestService.Sandbox(("Matching:Workers", "1"));
        var api = service.Api;
        foreach (var (id, _, _) in Changes)
        {
            await api.Put($"/regions/{id}", new { timing = "flexible", policy = new { name = "max" } }).Ok();
            await api.AddRecipient(id, region: id, kind: "event", bloodTypes: ["A+"]);
            await api.AddRecipient($"{id}-tomorrow", region: id, kind: "event");
            await Availability(api, id, new { date = Town.Date(0), available = true });
            await Availability(api, $"{id}-tomorrow", new { date = Town.Date(1), available = true });
            await api.AddDonor(id, km: 5, region: id, bloodType: "A+");
        }

        // An import of donors waits for the gate, as runs do. A site that moves mid-run is put down to the donor.
        var changes = Changes
            .Where(change =>
                !duringTheRun || change.Id is not ("donor-moved" or "site-moved" or "site-left" or "site-groups")
            )
            .ToList();
        foreach (var change in changes)
        {
            await (duringTheRun ? ChangeBeforeTheCommit(service, change) : ChangeAfterTheRun(api, change));
        }

        var cancelled = await api.List("/notifications?status=cancelled");
        Assert.Equal(
            changes.Where(change => change.Reason is not null).Select(change => (change.Id, change.Reason)).Order(),
            cancelled.Select(one => (one.Text("donorId"), one.Text("cancelReason"))).Order()
        );
        var claimed = (await api.Post("/notifications/claim", new { }).Ok()).Items();
        Assert.Equal(
            changes.Where(change => change.Reason is null).Select(change => change.Id).Order(),
            claimed.Select(one => one.Text("donorId")).Order()
        );
        Assert.All(claimed, one => Assert.Null(one["cancelReason"]));
        Assert.Empty((await service.Play(1)).DonorIds.Intersect(changes.Select(change => change.Id)));
    }

    [Fact]
    public async Task An_earlier_days_notification_is_not_cancelled_but_is_no_longer_listed_as_unsent()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.AddRecipient("bank");
        await api.AddDonor("d");
        await service.Play(0);
        await api.SetDay(TestService.Start.AddDays(1));
        Assert.Single(await api.List("/notifications?status=chosen"));

        await api.Put("/recipients/bank", FarAway).Ok();

        Assert.Empty(await api.List("/notifications?status=chosen"));
        Assert.Equal("chosen", Assert.Single(await api.List("/notifications")).Text("status"));
    }

    [Fact]
    public async Task A_cancelled_notification_that_was_sent_after_all_has_no_reason()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.AddRecipient("bank");
        await api.AddDonor("d");
        var id = (await service.Play(0)).Notifications.Single().Text("id");
        await api.Delete("/recipients/bank").Ok();

        await api.Post("/notifications/ack", new[] { new { id, status = "sent" } }).Ok();

        Assert.Null(Assert.Single(await api.List("/notifications?status=sent"))["cancelReason"]);
    }

    private static async Task ChangeAfterTheRun(ApiClient api, Change change)
    {
        Assert.Single((await api.MatchToday($"region={change.Id}")).Notifications);
        await change.Apply(api, change.Id);
    }

    private static async Task ChangeBeforeTheCommit(TestService service, Change change)
    {
        await using (var gate = await CommitGate.Close(service))
        {
            await service.Api.Post($"/match/today?region={change.Id}&wait=0").Ok();
            await gate.Holds(runs: 1);
            await change.Apply(service.Api, change.Id);
        }

        Assert.Equal(1, (await service.Api.MatchToday($"region={change.Id}")).Run.Count("notified"));
    }

    private static Task<JsonNode> Availability(ApiClient api, string id, object entry) =>
        api.Put($"/recipients/{id}/availability", new[] { entry }).Ok();

    private static Task<JsonNode> Import(ApiClient api, string kind, string csv) =>
        api.Post($"/{kind}/import", new StringContent(csv)).Ok();

    private static async Task PutDonor(ApiClient api, string id, string field, string value)
    {
        var donor = await api.Get($"/donors/{id}").Ok();
        donor[field] = value;
        await api.Put($"/donors/{id}", donor).Ok();
    }

    private sealed record Change(string Id, string Reason, Func<ApiClient, string, Task> Apply);
}
