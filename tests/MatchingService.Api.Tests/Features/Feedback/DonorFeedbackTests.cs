using System.Net;
using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Features.Feedback;

public class DonorFeedbackTests
{
    [Fact]
    public async Task An_action_goes_to_the_latest_notification_that_was_in_its_window_and_a_donation_always_bars()
    {
        await using var service = await Notified(["early", "late", "failed"], k: 3);
        var api = service.Api;
        await api.AddDonor("never", firstDay: 30);
        await api.Post("/notifications/ack", new[] { new { id = await IdOf(api, "failed"), status = "failed" } }).Ok();
        await api.Post("/donors/failed/opt-out").Ok();
        await service.Play(3);
        await api.SetDay(TestService.Start.AddDays(20));

        var result = await api.Post(
                "/feedback",
                new[]
                {
                    Item("early", "call", 2),
                    Item("early", "share", 10),
                    Item("late", "call", 11),
                    Item("failed", "call", 1),
                    Item("never", "donation", 20),
                }
            )
            .Ok();

        Assert.Equal((2, 3), (result.Count("recorded"), result.Count("unattributed")));
        var answered = (await api.List("/notifications")).Where(one => (bool)one["meaningfulAction"]);
        Assert.Equal(
            [("early", Town.Date(0)), ("early", Town.Date(3))],
            answered.Select(one => (one.Text("donorId"), one.Text("date")))
        );
        Assert.Equal("donationInterval", (await api.Get("/donors/never/candidates").Ok()).Text("reason"));
        await api.Post("/feedback", Item("nobody", "call", 1)).Refused(HttpStatusCode.NotFound, "nobody");
        await api.Post("/feedback", new { action = "call" }).Refused(HttpStatusCode.BadRequest, "donorId");
    }

    [Fact]
    public async Task A_time_that_cannot_be_right_is_refused_and_nothing_is_stored()
    {
        await using var service = await Notified(["d"]);
        var api = service.Api;
        var notificationId = await IdOf(api, "d");
        Task<Answer> Post(string action, string occurredAt) =>
            api.Post(
                "/feedback",
                new[]
                {
                    new
                    {
                        notificationId,
                        action = "other",
                        occurredAt = Town.Date(0),
                    },
                    new
                    {
                        notificationId,
                        action,
                        occurredAt,
                    },
                }
            );

        await Post("donation", "2062-03-02").Refused(HttpStatusCode.BadRequest, "[1].occurredAt", "future");
        await Post("call", "2062-03-02").Refused(HttpStatusCode.BadRequest, "a year ahead");
        await Post("call", Town.Date(-1)).Refused(HttpStatusCode.BadRequest, "before its notification");
        await api.Post("/feedback/import", new StringContent($"id,action,date\n{notificationId},donation,2062-03-02"))
            .Refused(HttpStatusCode.UnprocessableEntity, "future");

        Assert.Empty(await api.List("/feedback"));
        Assert.Null((await api.Get("/donors/d").Ok())["lastDonatedOn"]);
    }

    [Fact]
    public async Task A_donation_log_loads_as_a_blood_bank_keeps_it_and_loads_again_with_no_change()
    {
        await using var service = await Notified(["007", "AB-12", "gone"]);
        var api = service.Api;
        await api.Delete("/donors/gone").Ok();
        await api.SetDay(TestService.Start.AddDays(14));
        var log =
            $"ID,Donor No,Donation Date\n1,7,{Town.Date(2)}\n2,AB-12,{Town.Date(-90)}\n3,AB-12,{Town.Date(13)}\n"
            + $"4,gone,{Town.Date(1)}\n5,stranger,{Town.Date(1)}\n";
        Task<Answer> Load(string query) => api.Post($"/feedback/import?{query}", new StringContent(log));

        await Load("").Refused(HttpStatusCode.UnprocessableEntity, "action=donation");
        await Load("action=donation").Refused(HttpStatusCode.UnprocessableEntity, "stranger");
        var first = await Load("action=donation&onError=skip").Ok();
        var second = await Load("action=donation&onError=skip").Ok();

        Assert.Equal((4, 2, 1), (first.Count("created"), first.Count("unattributed"), first.Count("rejected")));
        Assert.Contains(first.Items("warnings"), warning => warning.Text("message").Contains("'007'"));
        Assert.Equal(3, second.Count("updated"));
        Assert.Equal("007", Assert.Single(await api.List("/feedback")).Text("donorId"));
        await api.AddDonor("gone");
        Assert.Equal(3, (await service.Play(14)).Run["skipped"].Count("donationInterval"));
    }

    [Fact]
    public async Task Taking_an_action_back_undoes_its_rate_its_label_and_its_interval()
    {
        await using var service = await Notified(["d"]);
        var api = service.Api;
        var notificationId = await IdOf(api, "d");
        await api.Post("/feedback", Item("d", "donation", -100)).Ok();
        var before = await Figures(api);
        await api.Post(
                "/feedback",
                new[] { new { notificationId, action = "donation" }, new { notificationId, action = "call" } }
            )
            .Ok();

        Assert.Equal(
            1,
            (await api.Delete($"/feedback?action=donation&notificationId={notificationId}").Ok()).Count("removed")
        );
        Assert.Equal((1, 1, Town.Date(-100), Town.Date(0)), await Figures(api));
        await api.Delete($"/feedback?action=call&donorId=d&date={Town.Date(0)}").Ok();

        Assert.Equal(before, await Figures(api));
        Assert.Equal((0, 0, Town.Date(-100), null), before);
        Assert.Equal(
            0,
            (await api.Delete($"/feedback?action=call&notificationId={notificationId}").Ok()).Count("removed")
        );
        Assert.False((bool)Assert.Single(await api.List("/notifications"))["meaningfulAction"]);
        Assert.Single((await service.Play(14)).Notifications);
        await api.Delete("/feedback?action=call&donorId=d").Refused(HttpStatusCode.BadRequest, "date");
    }

    [Fact]
    public async Task A_donation_still_bars_after_retention_has_dropped_its_notification()
    {
        await using var service = await Notified(
            ["a", "erased", "giver", "z"],
            settings: ("Matching:RetentionDays", "8")
        );
        var api = service.Api;
        var ids = new[] { await IdOf(api, "erased"), await IdOf(api, "giver") };
        await api.Delete("/donors/erased").Ok();
        await api.SetDay(TestService.Start.AddDays(28));
        await service.RunRetention();
        Assert.Empty(await api.List("/notifications"));

        var result = await api.Post(
                "/feedback",
                ids.Select(notificationId => new { notificationId, action = "donation" })
            )
            .Ok();

        Assert.Equal(2, result.Count("erased"));
        Assert.Equal(["a", "z"], (await service.Play(28)).DonorIds);
    }

    private static object Item(string donorId, string action, int day) =>
        new
        {
            donorId,
            action,
            occurredAt = Town.Date(day),
        };

    private static async Task<string> IdOf(ApiClient api, string donorId) =>
        (await api.List($"/notifications?donorId={donorId}"))[0].Text("id");

    private static async Task<(int Actions, int AtBank, string Donated, string Acted)> Figures(ApiClient api)
    {
        JsonNode donor = await api.Get("/donors/d").Ok();
        var bank = (await api.Get("/metrics/fairness").Ok()).Items("recipients").Single();
        var actions = await api.Get("/metrics/actions").Ok();
        return (
            actions.Count("meaningfulActions"),
            bank.Count("meaningfulActions"),
            donor.Text("lastDonatedOn"),
            donor.Text("lastActionOn")
        );
    }

    private static async Task<TestService> Notified(string[] donors, int k = 14, params (string, string)[] settings)
    {
        var service = await TestService.Sandbox(settings);
        await service.Api.Put("/regions/default", new { k, policy = new { name = "max" } }).Ok();
        await service.Api.AddRecipient("bank");
        foreach (var id in donors)
        {
            await service.Api.AddDonor(id);
        }

        await service.Play(0);
        return service;
    }
}
