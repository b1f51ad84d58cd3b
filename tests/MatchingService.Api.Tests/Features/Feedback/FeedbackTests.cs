using System.Net;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Features.Feedback;

public class FeedbackTests
{
    [Fact]
    public async Task A_notification_counts_once_however_often_late_or_early_its_actions_arrive()
    {
        await using var service = await TestService.Sandbox();
        var ids = await Notify(service, 3);

        await Task.WhenAll(
            Enumerable
                .Range(0, 10)
                .Select(_ => service.Api.Post("/feedback", new { notificationId = ids[0], action = "call" }).Ok())
        );
        await service.Api.Post("/notifications/ack", new[] { new { id = ids[0], status = "failed" } }).Ok();
        await service.Api.SetDay(TestService.Start.AddDays(90));
        var late = await service
            .Api.Post(
                "/feedback",
                new[] { (ids[0], "SHARE"), (ids[1], "reminder"), (ids[1], "reminder") }.Select(item => new
                {
                    notificationId = item.Item1,
                    action = item.Item2,
                })
            )
            .Ok();

        Assert.Equal((2, 1), (late.Count("recorded"), late.Count("duplicates")));
        var actions = await service.Api.Get("/metrics/actions").Ok();
        Assert.Equal((3, 2), (actions.Count("notifications"), actions.Count("meaningfulActions")));
        Assert.Equal(
            ["call", "share", "reminder"],
            (await service.Api.List("/feedback?limit=1")).Select(one => one.Text("action"))
        );
        Assert.Equal(
            [("sent", true), ("sent", true), ("chosen", false)],
            (await service.Api.List("/notifications")).Select(one =>
                (one.Text("status"), (bool)one["meaningfulAction"])
            )
        );
    }

    [Fact]
    public async Task An_instant_with_no_offset_is_read_in_the_regions_zone()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.Put("/regions/default", new { timeZone = "America/New_York" }).Ok();
        var ids = await Notify(service, 4);
        string[] written =
        [
            "2026-03-02T23:00:00+05:30",
            "2026-03-02T23:00:00",
            "2026-03-08T02:30:00",
            "2026-03-02t23:00:00.123456789z",
        ];

        await service
            .Api.Post("/feedback", ids.Zip(written, (notificationId, occurredAt) => new
                    {
                        notificationId,
                        action = "other",
                        occurredAt,
                    }))
            .Ok();

        Assert.Equal(
            ["2026-03-02T17:30:00", "2026-03-03T04:00:00", "2026-03-08T07:30:00", "2026-03-02T23:00:00"],
            (await service.Api.List("/feedback")).Select(one => $"{((DateTimeOffset)one["occurredAt"]).UtcDateTime:s}")
        );
    }

    [Fact]
    public async Task A_donation_starts_the_interval_which_neither_a_retry_nor_a_stale_record_moves()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.Put("/regions/default", new { k = 2, donationIntervalDays = 6 }).Ok();
        var donation = new { notificationId = (await Notify(service, 1))[0], action = "donation" };
        await service.Play(2);

        await service.Api.Post("/feedback", donation).Ok();
        Assert.Empty((await service.Api.MatchToday()).Notifications);
        await service
            .Api.Put(
                "/donors/d000",
                new
                {
                    latitude = Town.LatitudeAt(0),
                    longitude = Town.Longitude,
                    lastDonatedOn = "2020-01-01",
                }
            )
            .Ok();
        Assert.Equal(1, (await service.Play(6)).Run["skipped"].Count("donationInterval"));
        await service.Api.Post("/feedback", donation).Ok();
        Assert.Single((await service.Play(8)).Notifications);
    }

    [Fact]
    public async Task An_unknown_notification_is_named_and_nothing_of_its_batch_is_stored()
    {
        await using var service = await TestService.Sandbox();
        string[] ids = [.. await Notify(service, 1), Guid.NewGuid().ToString()];

        await service
            .Api.Post("/feedback", ids.Select(notificationId => new { notificationId, action = "call" }))
            .Refused(HttpStatusCode.NotFound, "notification", ids[1]);

        Assert.Empty(await service.Api.List("/feedback"));
    }

    private static async Task<List<string>> Notify(TestService service, int donors)
    {
        await service.Api.AddRecipient("bank");
        await service.Api.AddDonors(donors);
        return (await service.Api.MatchToday()).Notifications.ConvertAll(one => one.Text("id"));
    }
}
