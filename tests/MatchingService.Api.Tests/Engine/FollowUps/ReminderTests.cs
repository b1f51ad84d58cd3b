using System.Net;
using MatchingService.Api.Tests.Harness;

namespace MatchingService.Api.Tests.Engine.FollowUps;

public class ReminderTests(SharedSandbox sandbox) : FollowUpTest(sandbox), IClassFixture<SharedSandbox>
{
    [Theory]
    [InlineData(1, 2)]
    [InlineData(0, 3)]
    [InlineData(7, 0)]
    [InlineData(null, null)]
    public async Task A_booked_donor_is_reminded_once_on_the_regions_day(int? reminderDays, int? expected)
    {
        await Settings(new { reminderDays, timeZone = "Asia/Kolkata" });
        await AddDonors(1);

        var days = new List<int>();
        for (var day = 0; day < 5; day++)
        {
            await SetClock(day - 1, "18:30");
            await Book(3);
            days.AddRange(await Send() == "reminder camp 3" ? [day] : []);
        }

        Assert.Equal(expected is { } only ? [only] : [], days);
    }

    [Fact]
    public async Task A_reminder_follows_its_booking_and_gives_way_to_a_cancellation()
    {
        await AddDonors(1);
        await SetClock(2);
        await Book(3);
        await Book(4);
        Assert.Equal("", await Send());
        await Book(3);
        await Book(3, "cancelled");
        Assert.Equal("", await Send());

        await Book(3);
        await Close(3);
        Assert.Equal("cancelled camp 3", await Send());
        await Open(3);
        Assert.Equal("reminder camp 3", await Send());
        await Close(3);
        Assert.Equal("cancelled camp 3", await Send());
    }

    [Fact]
    public async Task A_booking_for_a_date_that_is_off_is_told_so_and_one_for_a_date_not_yet_loaded_is_not()
    {
        await AddDonors(3);
        await Close(3);

        await Book(3);
        await Book(3, id: "withdrawn", donor: "d1");
        await Api.Delete($"/bookings/{Id("withdrawn")}").Ok();
        await Book(8, id: "early", donor: "d2");
        await Open(6);

        Assert.Equal("cancelled camp 3", await Send());
    }

    [Fact]
    public async Task A_missed_visit_comes_with_the_next_open_date_that_suits_the_donor()
    {
        await Settings(new { noticeDays = 0 });
        await AddDonors(1);
        await Api.Put($"/donors/{Id("d0")}", new { pausedUntil = Town.Date(2) }).Ok();
        await Close(3);
        await Open(0);

        await Book(0, "noShow");
        Assert.Equal("missed camp 0 to camp 4", await Send());

        await Book(0, "noShow");
        await SetClock(1);
        Assert.Equal("", await Send());
    }

    [Fact]
    public async Task A_missed_visit_is_dropped_once_it_is_old_corrected_rebooked_or_made_good()
    {
        await AddDonors(5);
        var rows = Enumerable.Range(0, 5).Select(at => $"@b{at},@d{at},@bank,{Town.Date(at == 0 ? -8 : -1)},noShow\n");
        await Import("/bookings/import", $"id,donorId,recipientId,date,status\n{string.Concat(rows)}").Ok();
        Assert.Equal(4, (await Api.List($"/follow-ups?region={Region}&kind=missed")).Count);

        await Book(-1, "donated", "bank", "b1", "d1");
        await Book(9, "booked", "bank", "again", "d2");
        await Api.Post("/feedback", new { donorId = Id("d3"), action = "donation" }).Ok();

        Assert.Equal(Id("d4"), Assert.Single(await Claim()).Text("donorId"));
    }

    [Theory]
    [InlineData("09:00", "20:00", "08:59", "09:00")]
    [InlineData("22:00", "07:00", "07:00", "23:00")]
    [InlineData("13:00", null, "12:00", "23:59")]
    [InlineData(null, "10:00", "10:00", "09:59")]
    public async Task Outside_the_sending_hours_a_claim_gives_only_appeals_cancellations_and_moves(
        string? sendFrom,
        string? sendUntil,
        string quiet,
        string sending
    )
    {
        await Settings(new { sendFrom, sendUntil });
        await SetClock(0, quiet);
        await AddDonors(3);
        await Book(1, at: "bank");
        await Book(4, id: "off", donor: "d1");
        await Close(4);
        await Run();
        await Api.AddDonor(Id("asked"), region: Region);
        await Api.Put(
                $"/appeals/{Id("a")}",
                new
                {
                    recipientId = Camp,
                    actions = 5,
                    visitDate = Town.Date(5),
                }
            )
            .Ok();

        var appeal = await ClaimInvitations();
        await Api.Ack(appeal, "sent");
        Assert.Equal(Id("asked"), Assert.Single(appeal).Text("donorId"));
        Assert.Equal("cancelled camp 4", await Send());

        await SetClock(0, sending);
        Assert.Equal(Id("d2"), Assert.Single(await ClaimInvitations()).Text("donorId"));
        Assert.Equal("reminder bank 1", await Send());
    }

    [Fact]
    public async Task Hours_that_are_empty_are_refused_and_those_that_end_before_the_run_warn()
    {
        await Api.Put($"/regions/{Region}", new { sendFrom = "09:00", sendUntil = "09:00" })
            .Refused(HttpStatusCode.BadRequest, "sendUntil must differ");

        var region = await Settings(new { sendUntil = "06:00" });

        Assert.Contains("no claim will give", (string)Assert.Single(region.Items("warnings")));
        Assert.Empty((await Settings(new { sendFrom = "22:00" })).Items("warnings"));
    }

    [Fact]
    public async Task Webhooks_and_gauges_tell_of_a_cancellation_at_once_and_of_a_reminder_when_the_hours_open()
    {
        await using var receiver = await Receiver.Start();
        await using var own = await TestService.Sandbox(("Matching:Webhooks:AllowPrivate", "true"));
        var api = own.Api;
        string[] events = ["follow-ups.ready", "sending.opened"];
        await api.Put("/webhooks/w", new { url = $"{receiver.Url}/w", events }).Ok();
        await api.Put("/regions/default", new { sendFrom = "14:00" }).Ok();
        await api.AddRecipient("r");
        await api.AddDonor("d");
        foreach (var day in (int[])[1, 2])
        {
            await api.Put(
                    $"/bookings/b{day}",
                    new
                    {
                        donorId = "d",
                        recipientId = "r",
                        date = Town.Date(day),
                        status = "booked",
                    }
                )
                .Ok();
        }

        await api.Put("/recipients/r/availability", new[] { new { date = Town.Date(2), available = false } }).Ok();
        await api.List("/follow-ups");
        Assert.Equal(["follow-ups.ready"], await own.Query<string>("SELECT type FROM webhook_events"));
        await api.Put("/sandbox/clock", new { now = $"{Town.Date(0)}T14:00:00Z" }).Ok();

        var received = await receiver.At("/w", 3);
        Assert.Equal(
            ["follow-ups.ready", "follow-ups.ready", "sending.opened"],
            received.Select(one => one.Type).Order()
        );
        Assert.Equal(1, received.Find(one => one.Type == "follow-ups.ready").Data.Count("count"));
        var gauges = (await api.Get("/metrics")).Text;
        Assert.Matches(@"matching_follow_ups_unsent\{.*\} 2\b", gauges);
        Assert.Matches(@"matching_follow_ups_age_seconds\{.*\} 7200\b", gauges);
    }
}
