using System.Net;
using System.Text.Json.Nodes;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Engine.Delivery;

public class DeliveryTests
{
    [Fact]
    public async Task Senders_at_once_get_every_notification_exactly_once()
    {
        await using var service = await WithDonors(120);
        var expected = (await service.Api.MatchToday()).Notifications.Select(one => one.Text("id"));

        var sent = await Task.WhenAll(
            Enumerable
                .Range(0, 8)
                .Select(async _ =>
                {
                    var mine = new List<string>();
                    while (await Claim(service, new { limit = 7 }) is { Length: > 0 } batch)
                    {
                        mine.AddRange(batch);
                        await Ack(service, "sent", batch);
                    }

                    return mine;
                })
        );

        Assert.Equal(expected.Order(), sent.SelectMany(ids => ids).Order());
        Assert.Equal(120, (await service.Api.List("/notifications?status=sent")).Count);
    }

    [Fact]
    public async Task An_expired_lease_is_offered_again_under_the_same_id_until_the_day_ends()
    {
        await using var service = await WithDonors(2);
        await service.Api.MatchToday();
        Task At(string time) => service.Api.Put("/sandbox/clock", new { now = time }).Ok();

        var first = await Claim(service, new { leaseSeconds = 60 });
        await Ack(service, "sent", first[0]);
        await At($"{Town.Date(0)}T12:00:59Z");
        Assert.Empty(await Claim(service));
        await At($"{Town.Date(0)}T12:01:00Z");
        Assert.Equal([first[1]], await Claim(service));
        await At($"{Town.Date(1)}T00:00:00Z");
        Assert.Empty(await Claim(service));
    }

    [Fact]
    public async Task Only_a_failure_frees_the_donor_and_sent_is_final()
    {
        await using var service = await WithDonors(4);
        await service.Api.Put("/regions/default", new { timing = "flexible", policy = new { name = "max" } }).Ok();
        var ids = (await service.Api.MatchToday()).Notifications.ConvertAll(one => one.Text("id"));

        await Ack(service, "sent", ids[0]);
        var result = await Ack(service, "failed", ids[0], ids[1], ids[2]);
        Assert.Equal((2, 1), (result.Count("updated"), result.Count("unchanged")));
        Assert.Equal(2, (await service.Api.Get("/metrics/actions").Ok()).Count("notifications"));
        Assert.Equal(["d001", "d002"], (await service.Play(1)).DonorIds);

        // The first one to d002 turns out to have arrived, so its replacement must not go.
        await Ack(service, "sent", ids[2]);
        Assert.Equal(["d001"], (await service.Api.MatchToday()).DonorIds);
        Assert.Equal(4, (await service.Api.Get("/metrics/actions").Ok()).Count("notifications"));
    }

    [Fact]
    public async Task A_batch_with_an_unknown_id_changes_nothing()
    {
        await using var service = await WithDonors(1);
        var id = (await service.Api.MatchToday()).Notifications[0].Text("id");
        var next = id[..^1] + "2";

        await service
            .Api.Post("/notifications/ack", new[] { new { id, status = "sent" }, new { id = next, status = "sent" } })
            .Refused(HttpStatusCode.NotFound, next);

        Assert.Equal("chosen", (await service.Api.List("/notifications")).Single().Text("status"));
    }

    [Fact]
    public async Task Paging_neither_skips_nor_repeats_when_a_run_of_an_earlier_date_commits_meanwhile()
    {
        await using var service = await WithDonors(5);
        await service.Api.Put("/sandbox/clock", new { now = $"{Town.Date(0)}T02:00:00Z" }).Ok();
        await service.Api.Put("/regions/west", new { timeZone = "America/Los_Angeles" }).Ok();
        await service.Api.AddRecipient("west", region: "west");
        await service.Api.AddDonors(3, prefix: "w", firstDay: -1, region: "west");
        await service.Api.MatchToday("region=default");

        var page = await service.Api.Get("/notifications?limit=2").Ok();
        await service.Api.MatchToday("region=west");
        var rest = await service.Api.List("/notifications?limit=2", page.Text("next"));

        Assert.Equal(
            ["d000", "d001", "d002", "d003", "d004", "w000", "w001", "w002"],
            page.Items().Concat(rest).Select(one => one.Text("donorId"))
        );
    }

    [Fact]
    public async Task The_cursor_of_todays_match_stays_within_today_even_when_later_days_have_run()
    {
        await using var service = await WithDonors(5);
        await service.Play(0);
        await service.Api.SetDay(TestService.Start.AddDays(14));
        var page = (await service.Api.Post("/match/today?limit=2").Ok())["notifications"];
        await service.Play(28);

        var rest = await service.Api.List("/notifications?limit=2", page.Text("next"));

        Assert.Equal(Enumerable.Repeat(Town.Date(14), 5), page.Items().Concat(rest).Select(one => one.Text("date")));
        Assert.Equal(
            [Town.Date(0), Town.Date(14), Town.Date(28)],
            (await service.Api.List("/notifications?donorId=d003&recipientId=bank&limit=1")).Select(one =>
                one.Text("date")
            )
        );
    }

    [Fact]
    public async Task An_export_keeps_formulas_as_text()
    {
        await using var service = await WithDonors(0);
        foreach (var id in new[] { "=1+1", "+91", "-2", "@SUM(A1)", "a;=b", "say \"hi\", é" })
        {
            await service.Api.AddDonor(Uri.EscapeDataString(id));
        }

        await service.Api.MatchToday();
        var file = await service.Api.Http.GetByteArrayAsync($"/notifications/export?date={Town.Date(0)}");

        var lines = System.Text.Encoding.UTF8.GetString(file).TrimEnd().Split("\r\n");
        Assert.StartsWith("\uFEFFid,date,region,donorId,recipientId,weight", lines[0], StringComparison.Ordinal);
        Assert.Equal(
            ["'+91", "'-2", "'=1+1", "'@SUM(A1)", "\"a;=b\"", "\"say \"\"hi\"\", é\""],
            lines[1..].Select(line => line.Split(",default,")[1].Split(",bank,")[0])
        );
    }

    private static async Task<TestService> WithDonors(int count)
    {
        var service = await TestService.Sandbox();
        await service.Api.AddRecipient("bank");
        await service.Api.AddDonors(count);
        return service;
    }

    private static async Task<string[]> Claim(TestService service, object body = null) =>
        [.. (await service.Api.Post("/notifications/claim", body).Ok()).Items().Select(one => one.Text("id"))];

    private static Task<JsonNode> Ack(TestService service, string status, params string[] ids) =>
        service.Api.Post("/notifications/ack", ids.Select(id => new { id, status })).Ok();
}
