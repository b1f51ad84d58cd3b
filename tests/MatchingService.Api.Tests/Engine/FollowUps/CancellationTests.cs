using System.Net;
using System.Text.Json.Nodes;
using MatchingService.Api.Tests.Harness;
using MatchingService.Storage;
using Npgsql;

namespace MatchingService.Api.Tests.Engine.FollowUps;

public class CancellationTests(SharedSandbox sandbox) : FollowUpTest(sandbox), IClassFixture<SharedSandbox>
{
    [Fact]
    public async Task Each_of_149_donors_who_were_told_gets_one_follow_up_and_it_counts_nowhere()
    {
        await Invite(149);
        await SetClock(1);
        var donor = (await Api.Get($"/donors/{Id("d0")}/export").Ok())["history"].ToJsonString();
        var actions = (await Api.Get($"/metrics/actions?region={Region}")).Text;

        await Close(3);
        await Close(3);
        var claims = await Task.WhenAll(Claim(60), Claim(60), Claim(60), Claim(60));
        var items = claims.SelectMany(claim => claim).ToList();
        var acked = await Ack(items);
        await Api.Put($"/recipients/{Camp}", new { retired = true }).Ok();

        Assert.Equal(149, items.DistinctBy(item => item.Text("donorId")).Count());
        Assert.Equal(Enumerable.Repeat("cancelled camp 3", 149), items.Select(Describe));
        Assert.Equal((149, 149), (acked.Count("updated"), (await Ack(items)).Count("unchanged")));
        await SetClock(2);
        Assert.Equal("", await Send());
        await SetClock(1);
        Assert.Equal(donor, (await Api.Get($"/donors/{Id("d0")}/export").Ok())["history"].ToJsonString());
        Assert.Equal(actions, (await Api.Get($"/metrics/actions?region={Region}")).Text);
    }

    [Theory]
    [InlineData("PUT /recipients/@camp/availability", """[{"date": "2026-03-05", "available": null}]""")]
    [InlineData("PUT /recipients/@camp/availability", """[{"date": "2026-03-05", "slots": 0}]""")]
    [InlineData("PUT /recipients/@camp", """{"closed": true}""")]
    [InlineData("DELETE /recipients/@camp", null)]
    [InlineData("POST /availability/import", "recipientId,date,available\n@camp,2026-03-05,no")]
    [InlineData("POST /recipients/import", "id,status\n@camp,closed")]
    public async Task Every_way_of_closing_a_date_is_a_cause(string request, string? body)
    {
        await Invite();
        var (method, path) = (request.Split(' ')[0], request.Split(' ')[1].Replace("@", Id("")));

        await (
            method == "POST"
                ? Import(path, body)
                : Api.Send(new(method), path, body is null ? null : JsonNode.Parse(body))
        ).Ok();

        Assert.Equal("cancelled camp 3", await Send());
    }

    [Fact]
    public async Task A_lost_weekday_cancels_a_booking_and_a_forecast_or_a_dry_run_does_not()
    {
        await AddDonors(1);
        await Book(3, at: "bank");

        await Put(Bank, new { date = Town.Date(3), probability = 0 }).Ok();
        await Import("/availability/import?dryRun=true", $"recipientId,date,available\n@bank,{Town.Date(3)},no").Ok();
        Assert.Equal("", await Send());

        await Api.Put($"/recipients/{Bank}", new { openWeekdays = (string[])["mon"] }).Ok();
        Assert.Equal("cancelled bank 3", await Send());
    }

    [Fact]
    public async Task A_holiday_cancels_the_bookings_of_a_site_that_closes_on_it_and_those_that_arrive_later()
    {
        await AddDonors(2);
        await Api.Put($"/recipients/{Bank}", new { closedOnHolidays = true }).Ok();
        await Book(3, at: "bank");

        await Api.Put($"/regions/{Region}/holidays", new[] { new { date = Town.Date(3) }, new { date = Town.Date(4) } })
            .Ok();
        await Book(4, at: "bank", id: "late", donor: "d1");

        Assert.Equal("cancelled bank 3, cancelled bank 4", await Send());
    }

    [Fact]
    public async Task Retention_keeps_a_follow_up_for_as_long_as_it_could_be_made_again()
    {
        await using var own = await TestService.Sandbox(("Matching:RetentionDays", "1"));
        await own.Api.AddRecipient("r");
        await own.Api.AddDonor("d");
        await own
            .Api.Put(
                "/bookings/b",
                new
                {
                    donorId = "d",
                    recipientId = "r",
                    date = Town.Date(0),
                    status = "noShow",
                }
            )
            .Ok();

        var kept = new List<int>();
        foreach (var day in (int[])[8, 9])
        {
            await own.Api.SetDay(TestService.Start.AddDays(day));
            await own.RunRetention();
            kept.Add((await own.Api.Get("/donors/d/export").Ok()).Items("followUps").Count);
        }

        Assert.Equal([1, 0], kept);
    }

    [Fact]
    public async Task A_closed_appeal_is_not_a_closed_site()
    {
        await AddDonors(1);
        await Api.Put(
                $"/appeals/{Id("a")}",
                new
                {
                    recipientId = Camp,
                    actions = 5,
                    visitDate = Town.Date(4),
                }
            )
            .Ok();
        await Api.Ack(await ClaimInvitations(), "sent");

        await Api.Post($"/appeals/{Id("a")}/close").Ok();
        Assert.Equal("", await Send());

        await Close(4);
        Assert.Equal("cancelled camp 4", await Send());
    }

    [Fact]
    public async Task Only_an_invitation_that_somebody_was_handed_may_have_been_sent()
    {
        await AddDonors(6);
        await Run();
        var claimed = await ClaimInvitations(3);
        await Api.Ack([claimed[0]], "failed");
        var listed = (await Api.Post($"/match/today?region={Region}&limit=4").Ok())["notifications"].Items();

        await Close(3);
        await Api.Ack([claimed[1]], "failed");
        var unseen = (await Api.List($"/notifications?region={Region}&status=cancelled"))[^1];
        await Close(3, to: 4);
        var told = await Claim();
        await Api.Ack([claimed[0], unseen], "sent");

        Assert.Equivalent(Donors(claimed[2], listed[3]), Donors([.. told]), strict: true);
        Assert.Equivalent(Donors(claimed[0], unseen), Donors([.. await Claim()]), strict: true);

        static string[] Donors(params JsonNode[] items) => [.. items.Select(item => item.Text("donorId"))];
    }

    // "3>4" moves day 3 to day 4, "3x" cancels it, "3o" reopens it, and "send" gives the next of the expected messages.
    [Theory]
    [InlineData("3x 3>4 send", "moved camp 3 to camp 4")]
    [InlineData("3>4 3x send", "cancelled camp 3")]
    [InlineData("3x send 3>4 send 3x send", "cancelled camp 3", "moved camp 3 to camp 4", "cancelled camp 3")]
    [InlineData("3x send 3>4 3x send", "cancelled camp 3", "")]
    [InlineData("3x 3o send 3x send", "", "cancelled camp 3")]
    [InlineData("3x send 3o send 3x send", "cancelled camp 3", "", "")]
    [InlineData("3x send 3o book 3x send", "cancelled camp 3", "cancelled camp 3")]
    [InlineData("3x send book send", "cancelled camp 3", "")]
    [InlineData("3>4 4x send 4o send", "cancelled camp 3", "moved camp 3 to camp 4")]
    [InlineData("3>4 4>5 send", "moved camp 3 to camp 5")]
    [InlineData("3>4 send 4x send", "moved camp 3 to camp 4", "cancelled camp 4")]
    [InlineData("3>4 send 4>5 send 5x send", "moved camp 3 to camp 4", "moved camp 4 to camp 5", "cancelled camp 5")]
    [InlineData("3>4 send 3>5 send 4x send", "moved camp 3 to camp 4", "moved camp 3 to camp 5", "")]
    [InlineData("3>4 send 3o 4>3 send 3x send", "moved camp 3 to camp 4", "moved camp 4 to camp 3", "cancelled camp 3")]
    [InlineData("3>4 send 3o 4x send", "moved camp 3 to camp 4", "cancelled camp 4")]
    [InlineData("3>4 4>3 send", "cancelled camp 3")]
    [InlineData("3>9 send 9o send 9x send", "moved camp 3 to camp 9", "", "cancelled camp 9")]
    public async Task A_donor_hears_each_change_to_what_they_believe_once(string steps, params string[] expected)
    {
        await Invite();
        var heard = new List<string>();

        foreach (var step in steps.Split(' '))
        {
            var day = step[0] - '0';
            if (step == "send")
            {
                heard.Add(await Send());
                continue;
            }

            await (
                step == "book" ? Book(3)
                : step[1] == 'o' ? Open(day)
                : Close(day, step[1] == '>' ? step[2] - '0' : null)
            );
        }

        Assert.Equal(expected, heard);
    }

    [Fact]
    public async Task One_that_lapses_and_holds_again_keeps_its_id_and_its_lease_and_follows_the_cursor()
    {
        await Invite(2);
        await Close(3);
        var first = await Claim();
        var page = await Api.Get($"/follow-ups?region={Region}&limit=1").Ok();

        await Open(3);
        Assert.Empty(await Api.List($"/follow-ups?region={Region}"));
        await Close(3);
        Assert.Empty(await Claim());
        await SetClock(0, "12:05");

        var ids = first.ConvertAll(item => item.Text("id"));
        Assert.Equal(ids, (await Claim()).Select(item => item.Text("id")));
        Assert.Equal(ids, (await Api.List("/follow-ups", page.Text("next"))).Select(item => item.Text("id")));
        await SetClock(4);
        Assert.Empty(await Claim());
    }

    [Fact]
    public async Task A_move_that_is_acked_late_makes_the_news_about_the_new_date()
    {
        await Invite();
        await Close(3, to: 4);
        var held = await Claim();
        await Close(4);

        await Ack(held);

        Assert.Equal("cancelled camp 4", await Send());
    }

    [Fact]
    public async Task None_goes_to_a_donor_who_opted_out_is_unreachable_or_was_erased()
    {
        await Invite(5);
        await Api.Post($"/donors/{Id("d0")}/opt-out").Ok();
        await Close(3);
        var held = (await Claim()).ToDictionary(item => item.Text("donorId"));
        Assert.Single((await Api.Get($"/donors/{Id("d2")}/export").Ok()).Items("followUps"));

        await Api.Post($"/donors/{Id("d1")}/opt-out").Ok();
        await Api.Delete($"/donors/{Id("d2")}").Ok();
        var acked = await Ack([held[Id("d2")], held[Id("d3")]], "failed", "undeliverable");
        await Close(3, to: 4);

        Assert.Equal(4, held.Count);
        Assert.Equal((1, 1), (acked.Count("updated"), acked.Count("erased")));
        Assert.True((bool)(await Api.Get($"/donors/{Id("d3")}").Ok())["unreachable"]);
        Assert.Equal(Id("d4"), Assert.Single(await Claim()).Text("donorId"));
        Assert.Empty(await Service.Query<Guid>($"SELECT id FROM follow_ups WHERE donor_id = '{Id("d2")}'"));
        await Api.Post("/follow-ups/ack", new[] { new { id = Guid.NewGuid(), status = "sent" } })
            .Refused(HttpStatusCode.NotFound, "no follow-up");
    }

    [Fact]
    public async Task Causes_that_commit_together_see_each_other()
    {
        await Invite(2);
        await Api.AddDonor(Id("late"), region: Region);
        await using var gate = new NpgsqlConnection(Service.ConnectionString + ";Pooling=false");
        await TestPostgres.Query<object>(
            gate,
            $"SELECT pg_advisory_lock({(int)AdvisoryLock.FollowUps}, {Transactions.LockScope})"
        );

        var causes = Task.WhenAll(
            Close(3),
            Book(3, donor: "late"),
            Api.Post($"/donors/{Id("d0")}/opt-out").Ok(),
            Api.Delete($"/donors/{Id("d1")}").Ok()
        );
        await Wait.Until(async () =>
            (
                await Service.Query<long>(
                    "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"
                )
            )[0] >= 4
        );
        await gate.CloseAsync();
        await causes;

        Assert.Equal(Id("late"), Assert.Single(await Claim()).Text("donorId"));
    }
}
