using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using MatchingService.Api.Tests.Harness;

namespace MatchingService.Api.Tests.Engine.FollowUps;

public class DriveChangeTests(SharedSandbox sandbox) : FollowUpTest(sandbox), IClassFixture<SharedSandbox>
{
    [Fact]
    public async Task A_dry_run_counts_the_donors_whom_the_change_then_tells_and_stores_nothing()
    {
        // Of ten invitations, four are sent, one fails and five never go out. One more donor books by themselves.
        await AddDonors(10);
        await Run();
        var claimed = await ClaimInvitations(5);
        await Api.Ack(claimed[..4], "sent");
        await Api.Ack(claimed[4..], "failed");
        await Api.Post($"/donors/{claimed[0].Text("donorId")}/opt-out").Ok();
        await Api.AddDonor(Id("walker"), region: Region);
        await Book(3, donor: "walker");
        var stored = await Stored();

        var move = await Rehearse(
            new
            {
                date = Town.Date(3),
                available = false,
                movedTo = new { date = Town.Date(5) },
            }
        );
        var shut = await Rehearse(new { date = Town.Date(9), available = false });
        var retirement = await Api.Put($"/recipients/{Camp}?dryRun=true", new { retired = true }).Ok();

        Assert.Equal((4, 0, 4), (move.Count("told"), shut.Count("told"), retirement.Count("told")));
        Assert.Equal((true, 1), ((bool)move["before"][0]["open"], move["before"][0].Count("booked")));
        Assert.False((bool)shut["before"][0]["open"]);
        Assert.Equal(stored, await Stored());
        await Close(3, to: 5);
        Assert.Equal(Enumerable.Repeat("moved camp 3 to camp 5", 4), (await Claim()).Select(Describe));

        Task<JsonNode> Rehearse(object entry) =>
            Api.Put($"/recipients/{Camp}/availability?dryRun=true", new[] { entry }).Ok();
    }

    [Fact]
    public async Task A_date_that_has_changed_since_it_was_read_is_not_replaced()
    {
        var path = $"/recipients/{Camp}/availability";
        var version = (await Api.Get($"{path}?from={Town.Date(4)}&to={Town.Date(4)}")).Response.Headers.ETag;
        async Task<HttpStatusCode> SetSlots(int slots)
        {
            using var request = new HttpRequestMessage(HttpMethod.Put, path);
            request.Content = JsonContent.Create(new[] { new { date = Town.Date(4), slots } });
            request.Headers.IfMatch.Add(version);
            using var response = await Api.Http.SendAsync(request);
            return response.StatusCode;
        }

        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.PreconditionFailed), (await SetSlots(5), await SetSlots(6)));
        Assert.Equal(5, (await Api.List(path))[1].Count("slots"));
    }

    [Theory]
    [InlineData("max", 100, "atMost", 0.03)]
    [InlineData("rand", 0, "atRandom", 0.15)]
    public async Task A_drive_gets_as_full_as_was_forecast(string policy, int bankKm, string figure, double tolerance)
    {
        await Settings(new { noticeDays = 1, policy = new { name = policy } });
        await Api.AddRecipient(Bank, bankKm, Region);
        var donors = Enumerable
            .Range(0, 1_400)
            .Select(at => $"@d{at},{Town.LatitudeAt(at % 20):0.###},{Town.Longitude}\n");
        await Import($"/donors/import?region={Region}", $"id,latitude,longitude\n{string.Concat(donors)}").Ok();

        var place = $"region={Region}&latitude=18.5&longitude={Town.Longitude}";
        var forecast = await Api.Get($"/availability/forecast?{place}&date={Town.Date(14)}&slots=500").Ok();
        await Settings(new { visitDays = 7 });
        await Put(Camp, new { date = Town.Date(14), slots = 500 }).Ok();
        for (var day = 7; day <= 13; day++)
        {
            await SetClock(day);
            await Run();
        }

        var settings = forecast.Items("settings");
        var filled = (await Api.Get($"/metrics/need?region={Region}").Ok()).Items().Single().Number("filled");
        Assert.Equal([(1, 1), (7, 7), (14, 14)], settings.Select(one => (one.Count("visitDays"), one.Count("runs"))));
        Assert.InRange(settings[1].Number(figure) / filled, 1 - tolerance, 1 + tolerance);
    }

    private async Task<string> Stored() =>
        (await Api.Get($"/recipients/{Camp}")).Text
        + (await Api.Get($"/recipients/{Camp}/availability")).Text
        + (await Api.Get($"/metrics/visits?region={Region}")).Text
        + (await Api.Get($"/follow-ups?region={Region}")).Text;
}
