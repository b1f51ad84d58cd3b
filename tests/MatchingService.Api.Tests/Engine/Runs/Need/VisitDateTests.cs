using System.Net;

namespace MatchingService.Api.Tests.Engine.Runs.Need;

public class VisitDateTests
{
    [Theory]
    [InlineData("max")]
    [InlineData("priced")]
    public async Task A_donor_is_invited_to_the_earliest_open_date_on_which_no_bar_holds(string policy)
    {
        // Monday's run invites to Thursday up to Monday. The bank is closed on Thursday, and this Saturday too.
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put(
                "/regions/default",
                new
                {
                    noticeDays = 3,
                    visitDays = 5,
                    donationIntervalDays = 10,
                    policy = new { name = policy },
                }
            )
            .Ok();
        await NeedTown.PutSite(api, "bank", km: 0, slots: null, openWeekdays: ["fri", "sat"]);
        await api.Put(
                "/recipients/bank/availability",
                new object[]
                {
                    new { date = Town.Date(5), available = false },
                    new
                    {
                        date = Town.Date(5),
                        until = Town.Date(6),
                        available = true,
                    },
                }
            )
            .Ok();
        var donors = $"""
            id,lat,lon,firstDay,pausedUntil,deferredUntil,lastDonatedOn
            free,18.5,73.85,{Town.Date(0)},,,
            paused-till-thursday,18.5,73.85,{Town.Date(0)},{Town.Date(3)},,
            deferred-till-friday,18.5,73.85,{Town.Date(0)},,{Town.Date(4)},
            free-from-sunday,18.5,73.85,{Town.Date(0)},,,{Town.Date(-4)}
            paused-till-sunday,18.5,73.85,{Town.Date(0)},{Town.Date(6)},,
            paused-till-monday,18.5,73.85,{Town.Date(0)},{Town.Date(7)},,
            """;
        await api.Post("/donors/import", new StringContent(donors)).Ok();
        var candidate = (await api.Get("/donors/deferred-till-friday/candidates").Ok()).Items().Single();

        var day = await service.Play(0);

        Assert.Equal(
            [
                ("deferred-till-friday", Town.Date(6)),
                ("free", Town.Date(4)),
                ("free-from-sunday", Town.Date(6)),
                ("paused-till-thursday", Town.Date(4)),
            ],
            day.Notifications.Select(one => (one.Text("donorId"), one.Text("visitDate")))
        );
        Assert.Equal((1, 1), (day.Run["skipped"].Count("noOpenRecipient"), day.Run["skipped"].Count("paused")));
        Assert.Equal(Town.Date(6), candidate.Text("visitDate"));
        Assert.Equal(2, (await api.List($"/notifications?visitDate={Town.Date(6)}&limit=1")).Count);
        var export = (await api.Get($"/notifications/export?visitDate={Town.Date(4)}")).Text.TrimEnd().Split('\n');
        Assert.All(export[1..], line => Assert.Contains($"{Town.Date(4)},Site bank", line));
        Assert.Equal(3, export.Length);

        await api.Put("/recipients/bank/availability", new[] { new { date = Town.Date(4), available = false } }).Ok();
        Assert.Equal(
            ["free", "paused-till-thursday"],
            (await api.List("/notifications?status=cancelled")).Select(one => one.Text("donorId"))
        );
    }

    [Fact]
    public async Task A_PUT_that_leaves_out_a_setting_of_need_keeps_it_and_null_clears_it()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put(
                "/regions/default",
                new
                {
                    noticeDays = 3,
                    visitDays = 7,
                    showRate = 0.5,
                    dailyLimit = 9,
                    targetStockDays = 4,
                }
            )
            .Ok();
        await NeedTown.PutSite(api, "bank", km: 0, slots: 60, openWeekdays: ["SAT", "mon"]);
        await api.Put(
                "/recipients/bank/availability",
                new[]
                {
                    new
                    {
                        date = Town.Date(1),
                        available = true,
                        slots = 5,
                    },
                }
            )
            .Ok();

        var region = await api.Put("/regions/default", """{"k": 7, "noticeDays": null, "dailyLimit": null}""").Ok();
        await api.AddRecipient("bank");
        var date = await api.Put(
                "/recipients/bank/availability",
                $$"""[{"date": "{{Town.Date(1)}}", "available": null}]"""
            )
            .Ok();

        string[] settings = ["noticeDays", "visitDays", "showRate", "dailyLimit", "targetStockDays"];
        Assert.Equal([0, 7, 0.5, null, 4], settings.Select(name => (double?)region[name]));
        var bank = await api.Get("/recipients/bank").Ok();
        Assert.Equal((60, """["mon","sat"]"""), (bank.Count("slots"), bank["openWeekdays"].ToJsonString()));
        Assert.Equal((5, null), (date.Items().Single().Count("slots"), (bool?)date.Items().Single()["available"]));
        Assert.Null((await NeedTown.PutSite(api, "bank", km: 0, slots: null))["slots"]);
    }

    [Fact]
    public async Task A_bad_value_is_named_and_nothing_is_stored()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.AddRecipient("bank");
        const string Dates = "/recipients/bank/availability";
        const string Good = """{"date": "2026-04-01", "slots": 5}""";
        (string Path, string Body, string Cause)[] cases =
        [
            ("/recipients/bank", """{"latitude": 1, "longitude": 2, "slots": -1}""", "slots must be from 0"),
            ("/recipients/bank", """{"latitude": 1, "longitude": 2, "openWeekdays": ["funday"]}""", "one of mon, tue"),
            (Dates, $$"""[{{Good}}, {"date": "2026-03-09", "slots": -1}]""", "[1].slots"),
            (Dates, $$"""[{{Good}}, {"date": "2026-03-09", "until": "2026-03-08"}]""", "until must not be before date"),
            (Dates, $$"""[{{Good}}, {"date": "1990-01-01", "until": "2190-01-01"}]""", "at most 731 days"),
            ("/regions/default", """{"visitDays": 0}""", "visitDays must be from 1"),
            ("/regions/default", """{"dailyLimit": -5}""", "dailyLimit must be from 0"),
            (
                "/regions/default/stock",
                """[{"bloodType": "O-", "days": 1}, {"bloodType": "Q+", "days": 1}]""",
                "blood group"
            ),
            ("/regions/default/stock", """[{"bloodType": "O-", "days": -1}]""", "days must be from 0"),
            (
                "/regions/default/stock",
                """[{"bloodType": "O-", "days": 1}, {"bloodType": "O neg", "days": 2}]""",
                "twice"
            ),
        ];

        foreach (var (path, body, cause) in cases)
        {
            await api.Put(path, body).Refused(HttpStatusCode.BadRequest, cause);
        }

        Assert.Empty(await api.List(Dates));
        Assert.Empty(await api.List("/regions/default/stock"));
    }
}
