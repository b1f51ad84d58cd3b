using System.Net;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Features.Donors;

public class WithdrawalTests
{
    private static readonly string[] Donors = ["erased", "gave", "opted-out", "paused", "put-out", "stays"];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_donor_who_withdraws_after_or_during_the_run_is_never_listed_or_claimed(bool during)
    {
        await using var service = await WithDonors();
        var api = service.Api;

        await using (var gate = during ? await CommitGate.Close(service) : null)
        {
            await api.Post($"/match/today?wait={(during ? 0 : 600)}").Ok();
            await (gate?.Holds(runs: 1) ?? Task.CompletedTask);
            await Withdraw(api);
        }

        Assert.Equal(["stays"], (await api.MatchToday()).DonorIds);
        Assert.Equal(
            ["stays"],
            (await api.Post("/notifications/claim").Ok()).Items().Select(one => one.Text("donorId"))
        );
        Assert.Equal(
            ["gave", "opted-out", "paused", "put-out"],
            (await api.List("/notifications?status=cancelled")).Select(one => one.Text("donorId"))
        );
        Assert.Equal(1, (await api.Get("/metrics/actions").Ok()).Count("notifications"));
        Assert.Equal(["stays"], (await service.Play(14)).DonorIds);
    }

    [Fact]
    public async Task A_past_days_notification_stays_in_the_figures_but_is_not_handed_out_as_unsent()
    {
        await using var service = await WithDonors();
        await service.Play(0);
        await service.Api.SetDay(TestService.Start.AddDays(1));

        await Withdraw(service.Api);

        Assert.Equal(
            ["stays"],
            (await service.Api.List("/notifications?status=chosen")).Select(one => one.Text("donorId"))
        );
        Assert.Equal(6, (await service.Api.Get("/metrics/actions").Ok()).Count("notifications"));

        // Honolulu is still on the day of the run, so that day's notifications are offered again.
        await service.Api.Put("/sandbox/clock", new { now = $"{Town.Date(1)}T02:00:00Z" }).Ok();
        await service.Api.Put("/regions/default", new { timeZone = "Pacific/Honolulu" }).Ok();
        Assert.Equal(
            ["stays"],
            (await service.Api.Post("/notifications/claim").Ok()).Items().Select(one => one.Text("donorId"))
        );
    }

    [Fact]
    public async Task Only_opt_in_ends_an_opt_out_and_not_even_erasure_does()
    {
        await using var service = await WithDonors();
        var api = service.Api;
        var optedIn = new
        {
            latitude = Town.LatitudeAt(0),
            longitude = Town.Longitude,
            optedIn = true,
        };
        await api.Post("/donors/opted-out/opt-out").Ok();

        Assert.False((bool)(await api.Put("/donors/opted-out", optedIn).Ok())["optedIn"]);
        await api.Delete("/donors/opted-out").Ok();
        Assert.False((bool)(await api.Put("/donors/opted-out", optedIn).Ok())["optedIn"]);
        Assert.True((bool)(await api.Post("/donors/opted-out/opt-in").Ok())["optedIn"]);
    }

    [Fact]
    public async Task Erasure_leaves_no_trace_of_the_id_keeps_the_aggregates_and_keeps_the_K_day_limit()
    {
        await using var service = await WithDonors();
        var api = service.Api;
        await api.Put("/regions/default", new { policy = new { name = "adaptmatch" } }).Ok();
        var notification = (await api.MatchToday()).Notifications.Single(one => one.Text("donorId") == "erased");
        await api.Post("/feedback", new { notificationId = notification.Text("id"), action = "call" }).Ok();
        async Task<string> Aggregates() =>
            (await api.Get("/metrics/fairness")).Text + (await api.Get("/metrics/actions")).Text;
        var before = await Aggregates();

        await api.Delete("/donors/erased").Ok();

        Assert.Equal(before, await Aggregates());
        Assert.Empty(
            await service.Query<string>(
                """
                SELECT tablename::text FROM pg_tables
                WHERE schemaname = 'public' AND query_to_xml(format('SELECT * FROM %I', tablename), false, false, '')::text ~ '\merased\M'
                """
            )
        );
        Assert.Empty(await service.Query<Guid>("SELECT notification_id FROM feedback"));
        await api.Get("/donors/erased").Refused(HttpStatusCode.NotFound, "donor");
        Assert.Equal(
            1,
            (
                await api.Post("/notifications/ack", new[] { new { id = notification.Text("id"), status = "sent" } })
                    .Ok()
            ).Count("erased")
        );
        await api.AddDonor("erased", firstDay: 13);
        var dayThirteen = await service.Play(13);
        Assert.Empty(dayThirteen.Notifications);
        Assert.Equal(
            (1, 5),
            (dayThirteen.Run["skipped"].Count("notifiedRecently"), dayThirteen.Run["skipped"].Count("notDue"))
        );
    }

    private static async Task<TestService> WithDonors()
    {
        var service = await TestService.Sandbox();
        await service.Api.AddRecipient("bank");
        foreach (var donor in Donors)
        {
            await service.Api.AddDonor(donor);
        }

        return service;
    }

    private static async Task Withdraw(ApiClient api)
    {
        var (latitude, longitude) = (Town.LatitudeAt(0), Town.Longitude);
        await api.Post("/donors/opted-out/opt-out").Ok();
        await api.Put(
                "/donors/put-out",
                new
                {
                    latitude,
                    longitude,
                    optedIn = false,
                }
            )
            .Ok();
        await api.Put(
                "/donors/paused",
                new
                {
                    latitude,
                    longitude,
                    pausedUntil = Town.Date(30),
                }
            )
            .Ok();
        await api.Put(
                "/donors/gave",
                new
                {
                    latitude,
                    longitude,
                    lastDonatedOn = Town.Date(0),
                }
            )
            .Ok();
        await api.Delete("/donors/erased").Ok();
    }
}
