using System.Net;
using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Engine.FollowUps;

public class WordingTests(SharedSandbox sandbox) : FollowUpTest(sandbox), IClassFixture<SharedSandbox>
{
    [Fact]
    public async Task Old_notifications_keep_what_the_donor_was_told_when_a_hall_is_renamed()
    {
        await Reword(Camp, "Old Hall", "1 Old Road", "9 to 5");
        await Invite();
        await Reword(Camp, "Passing Hall", "2 Road", "8 to 4");
        await Reword(Camp, "New Hall", "3 New Road", "7 to 3");
        await Put(
                Camp,
                new
                {
                    date = Town.Date(3),
                    until = Town.Date(4),
                    hours = "10 to 2",
                }
            )
            .Ok();
        await Api.AddDonor(Id("next"), firstDay: 1, region: Region);
        await SetClock(1);
        var preview = (await Api.Post($"/match/today?region={Region}&dryRun=true").Ok())["notifications"].Items();
        await Run();
        await Reword(Camp, "Last Hall", null, null);
        await Put(Camp, new { date = Town.Date(4), hours = (string)null }).Ok();

        string[] told = ["Old Hall|1 Old Road|9 to 5", "New Hall|3 New Road|10 to 2"];
        Assert.Equal(told, (await Api.List($"/notifications?region={Region}")).Select(WordingOf));
        Assert.Equal([told[1], told[1]], preview.Concat(await ClaimInvitations()).Select(WordingOf));
        Assert.Equal(told[0], WordingOf((await Api.Get($"/donors/{Id("d0")}/export").Ok())["notifications"][0]));
        Assert.Contains(",1 Old Road,9 to 5", (await Api.Get($"/notifications/export?region={Region}")).Text);
    }

    [Theory]
    [InlineData(2, 0, true)]
    [InlineData(6, 0, false)]
    [InlineData(2, -8, false)]
    public async Task A_claim_carries_the_donors_categories_and_whether_their_group_is_short(
        int days,
        int reportedOn,
        bool isShort
    )
    {
        await SetClock(reportedOn);
        await Api.Put($"/regions/{Region}/stock", new[] { new { bloodType = "O-", days } }).Ok();
        await SetClock(0);
        await AddDonors(1);
        await Run();

        var invitation = Assert.Single(await ClaimInvitations());
        await Close(3);

        Assert.All([invitation, Assert.Single(await Claim())], item =>
            Assert.Equal(("mr", isShort), (item["categories"].Text("language"), (bool)item["isShort"]))
        );
    }

    [Fact]
    public async Task A_move_names_both_places_as_they_are_when_it_is_first_claimed()
    {
        await Reword(Camp, "Hall", "1 Road", "9 to 5");
        await Invite();
        await Put(
                Camp,
                new
                {
                    date = Town.Date(3),
                    available = false,
                    movedTo = new { recipientId = Bank },
                }
            )
            .Ok();
        await Reword(Bank, "Bank", "2 Road", "8 to 8");

        var item = Assert.Single(await Claim());
        await Reword(Bank, "Renamed", null, null);

        Assert.Equal("moved camp 3 to bank 3", Describe(item));
        Assert.Equal(("Hall|1 Road|9 to 5", "Bank|2 Road|8 to 8"), (WordingOf(item), WordingOf(item["movedTo"])));
        Assert.Equal("Bank", (await Api.List($"/follow-ups?region={Region}"))[0]["movedTo"].Text("recipientName"));
    }

    [Theory]
    [InlineData("nowhere", 4, false, "there is no 'nowhere'")]
    [InlineData("r", 4, false, "must stay in the region")]
    [InlineData(null, 3, false, "not the date itself")]
    [InlineData(null, -1, false, "must not be in the past")]
    [InlineData(null, 4, true, "belongs to a closed date")]
    public async Task A_bad_move_is_refused_alike_by_a_PUT_and_an_import(
        string? recipientId,
        int day,
        bool available,
        string cause
    )
    {
        var before = await Dates();

        await Put(
                Camp,
                new
                {
                    date = Town.Date(3),
                    available,
                    movedTo = new { recipientId, date = Town.Date(day) },
                }
            )
            .Refused(HttpStatusCode.BadRequest, "[0].movedTo", cause);
        var answer = await Import(
            "/availability/import",
            $"recipientId,date,available,movedTo.recipientId,movedTo.date\n@camp,{Town.Date(3)},{available},{recipientId},{Town.Date(day)}"
        );

        Assert.Equal(HttpStatusCode.UnprocessableEntity, answer.Status);
        Assert.Contains(cause, answer.Text);
        Assert.Equal(before, await Dates());
    }

    [Fact]
    public async Task A_file_gives_dates_their_hours_and_moves_and_reopening_ends_a_move()
    {
        var file = $"""
            recipientId,date,available,hours,Moved To
            @camp,{Town.Date(3)},no,,@bank
            @camp,{Town.Date(4)},no,,{Town.Date(5)}
            @camp,{Town.Date(5)},,09:00-12:00,
            @camp,{Town.Date(5)},,14:00-17:00,
            """;

        await Import("/availability/import", file).Ok();
        await Import("/availability/import", file).Ok();
        Assert.Equal(
            [$"|{Bank} {Town.Date(3)}", $"|{Camp} {Town.Date(5)}", "09:00-12:00, 14:00-17:00| "],
            await Dates()
        );

        await Close(3, to: 5);
        await Import("/availability/import", $"recipientId,date,available\n@camp,{Town.Date(4)},yes").Ok();
        Assert.Equal([$"|{Camp} {Town.Date(5)}", "| "], (await Dates())[..2]);
    }

    [Fact]
    public async Task A_calendar_that_moves_an_event_twice_and_cancels_it_makes_one_follow_up_each_time()
    {
        Task Load(int sequence, int day, string status = "CONFIRMED") =>
            Import(
                    $"/availability/import?recipientId={Camp}",
                    $"""
                    BEGIN:VCALENDAR
                    VERSION:2.0
                    BEGIN:VEVENT
                    UID:{Camp}-drive
                    SEQUENCE:{sequence}
                    STATUS:{status}
                    DTSTART;VALUE=DATE:{TestService.Start.AddDays(day):yyyyMMdd}
                    SUMMARY:Drive
                    END:VEVENT
                    END:VCALENDAR
                    """
                )
                .Ok();

        await AddDonors(1);
        await Load(0, 10);
        await Book(10);

        await Load(1, 11);
        Assert.Equal("moved camp 10 to camp 11", await Send());
        await Load(2, 12);
        Assert.Equal("moved camp 11 to camp 12", await Send());
        await Load(3, 12, "CANCELLED");
        Assert.Equal("cancelled camp 12", await Send());
    }

    [Fact]
    public async Task No_address_or_hours_keep_a_list_of_recipients_from_loading()
    {
        var report = await Import(
                $"/recipients/import?region={Region}",
                $"""
                id,lat,lon,Address (line 1),Address (line 2),Service Time
                @one,18,73,1 Road,Pune,By appointment
                @one,18,73,1 Rd,Pune,
                @two,18,73,{new string('x', 1_001)},Pune,24X7
                """
            )
            .Ok();

        Assert.Contains("more than 1000 characters", report.ToJsonString());
        Assert.Equal(["1 Road|By appointment", "|24X7"], [await Stored("one"), await Stored("two")]);

        async Task<string> Stored(string name) =>
            await Api.Get($"/recipients/{Id(name)}").Ok() is var one ? $"{one["address"]}|{one["hours"]}" : "";
    }

    private static string WordingOf(JsonNode item) =>
        $"{item["recipientName"]}|{item["recipientAddress"]}|{item["hours"]}";

    private Task<JsonNode> Reword(string id, string name, string address, string hours) =>
        Api.Put(
                $"/recipients/{id}",
                new
                {
                    name,
                    address,
                    hours,
                }
            )
            .Ok();

    private async Task<List<string>> Dates() =>
        (await Api.List($"/recipients/{Camp}/availability")).ConvertAll(day =>
            $"{day["hours"]}|{day["movedTo"]?["recipientId"]} {day["movedTo"]?["date"]}"
        );
}
