using System.Text.Json.Nodes;
using MatchingService.Api.Tests.Harness;

namespace MatchingService.Api.Tests.Features.Models;

public class HistoryFeatureTests
{
    [Fact]
    public async Task History_is_as_of_the_day_of_choice_and_follows_failures_and_feedback_that_is_taken_back()
    {
        await using var service = await TestService.Sandbox();
        var api = await LoadAsync(service);
        await api.Post($"/models/{await api.UploadStep("actedHere", 0, below: 0.1f, above: 0.5f)}/activate").Ok();

        var first = await PlayAsync(service, 0);
        await api.Act(first);
        await api.Post("/feedback", new { notificationId = first.Text("id"), action = "donation" }).Ok();
        await api.AddRecipient("other", km: 1);
        var second = await PlayAsync(service, 1);
        await api.Act(second);
        var failed = await PlayAsync(service, 2);
        await api.Ack([failed], "failed");
        await api.Delete($"/feedback?notificationId={second.Text("id")}&action=call").Ok();
        await PlayAsync(service, 3);
        await api.Delete($"/feedback?notificationId={first.Text("id")}&action=call").Ok();
        await api.Delete($"/feedback?notificationId={first.Text("id")}&action=donation").Ok();
        await api.Act(failed);
        await api.Delete($"/feedback?notificationId={failed.Text("id")}&action=call").Ok();
        await PlayAsync(service, 4);

        Assert.Equal(("bank", 0.5), (second.Text("recipientId"), Math.Round(second.Number("weight"), 2)));
        Assert.Equal(["0 0 0 0", "1 1 1 1", "1 2 2 1", "1 2 1 1", "0 4 0 0"], await HistoriesAsync(api));
    }

    [Fact]
    public async Task History_outlives_retention_and_goes_with_erasure()
    {
        await using var service = await TestService.Sandbox(("Matching:RetentionDays", "30"));
        var api = await LoadAsync(service);
        var first = await PlayAsync(service, 0);
        await api.Post("/feedback", new { notificationId = first.Text("id"), action = "donation" }).Ok();

        await api.SetDay(TestService.Start.AddDays(60));
        await service.RunRetention();
        await PlayAsync(service, 60);
        Assert.Equal(["1 1 1 1"], await HistoriesAsync(api));

        await api.Delete("/donors/d").Ok();
        await api.AddDonor("d");
        await PlayAsync(service, 61);
        Assert.StartsWith("0 0 0", (await HistoriesAsync(api)).Single());
    }

    [Fact]
    public async Task The_notice_is_that_of_the_first_date_that_is_open_and_suits_the_donor()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put(
                "/regions/default",
                new
                {
                    noticeDays = 1,
                    visitDays = 7,
                    policy = new { name = "max" },
                }
            )
            .Ok();
        var place = new
        {
            latitude = Town.LatitudeAt(0),
            longitude = Town.Longitude,
            firstDay = Town.Date(0),
        };
        await api.Put(
                "/recipients/bank",
                new
                {
                    place.latitude,
                    place.longitude,
                    openWeekdays = new[] { "wed", "fri", "sun" },
                }
            )
            .Ok();
        await api.Put("/donors/a", place).Ok();
        await api.Put(
                "/donors/b",
                new
                {
                    place.latitude,
                    place.longitude,
                    place.firstDay,
                    pausedUntil = Town.Date(2),
                }
            )
            .Ok();
        await api.Put(
                "/donors/c",
                new
                {
                    place.latitude,
                    place.longitude,
                    place.firstDay,
                    visitWeekdays = new[] { "sat", "sun" },
                }
            )
            .Ok();
        await api.Post($"/models/{await api.UploadStep("noticeDays", 4, below: 0.5f, above: 0.1f)}/activate").Ok();

        var notifications = (await service.Play(0)).Notifications;

        Assert.Equal([Town.Date(2), Town.Date(4), Town.Date(6)], notifications.Select(one => one.Text("visitDate")));
        Assert.Equal(["2", "4", "6"], (await api.TrainingRows()).Select(row => row["noticeDays"]));
        Assert.Equal([0.5, 0.5, 0.1], notifications.Select(one => Math.Round(one.Number("weight"), 2)));
    }

    private static async Task<ApiClient> LoadAsync(TestService service)
    {
        await service
            .Api.Put(
                "/regions/default",
                new
                {
                    k = 1,
                    donationIntervalDays = 0,
                    policy = new { name = "max" },
                }
            )
            .Ok();
        await service.Api.AddRecipient("bank", km: 5);
        await service.Api.AddDonor("d");
        return service.Api;
    }

    private static async Task<JsonNode> PlayAsync(TestService service, int day) =>
        (await service.Play(day)).Notifications.Single();

    private static async Task<List<string>> HistoriesAsync(ApiClient api) =>
        (await api.TrainingRows()).ConvertAll(row =>
            $"{row["actedHere"]} {row["pastNotifications"]} {row["pastActions"]} {row["donations365d"]}"
        );
}
