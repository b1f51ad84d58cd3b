using System.Net;
using MatchingService.Api.Tests.Access;

namespace MatchingService.Api.Tests.Engine.Rules;

/// <summary>Whom a run leaves out although nobody has set a limit or a bar.</summary>
public class DefaultBarTests(SharedSandbox shared) : IClassFixture<SharedSandbox>
{
    private ApiClient Api => shared.Api;

    [Fact]
    public async Task Ages_are_exact_and_no_child_is_invited()
    {
        await Open("ages", new DateOnly(2027, 3, 1));
        await Api.Put("/regions/ages", new { maxAge = 65 }).Ok();
        await Api.Call(
                "POST /donors/import?region=ages",
                """
                id,lat,lon,birthDate,age
                17,18.5,73.85,2009-12-31,
                18-tomorrow,18.5,73.85,2009-03-02,
                18-today,18.5,73.85,2009-03-01,
                17-or-18,18.5,73.85,2009,
                18-or-19,18.5,73.85,2008,
                10,18.5,73.85,,10
                65,18.5,73.85,1961-03-02,
                66,18.5,73.85,1961-03-01,
                65-or-66,18.5,73.85,1961,
                unknown,18.5,73.85,,
                """
            )
            .Ok();

        var day = await Api.MatchToday("region=ages");

        Assert.Equal(["18-or-19", "18-today", "65", "unknown"], day.DonorIds.Order(StringComparer.Ordinal));
        Assert.Equal(6, day.Run["skipped"].Count("age"));
        Assert.Equal(4, (await Api.List("/notifications?region=ages&status=chosen")).Count);
    }

    [Fact]
    public async Task Someone_born_on_29_February_comes_of_age_on_1_March()
    {
        await Open("leap", new DateOnly(2026, 2, 27));
        await Api.AddDonor("leap", firstDay: null, region: "leap");
        await Api.Put("/donors/leap", new { birthDate = "2008-02-29" }).Ok();

        Assert.Equal("2026-03-01", (await Api.Get("/donors/leap/candidates").Ok()).Text("nextDueOn"));
        Assert.Equal(
            [true, false],
            await shared.Service.Query<bool>(
                """
                SELECT is_outside_age_limits(d, r, date '2026-02-28' + day) FROM donors d, regions r, generate_series(0, 1) day
                WHERE d.id = 'leap' AND r.id = 'leap' ORDER BY day
                """
            )
        );
    }

    [Fact]
    public async Task An_undeliverable_message_bars_its_donor_until_a_PUT_clears_it()
    {
        var start = TestService.Start;
        await Open("dead", start);
        await Api.AddDonors(3, "n", region: "dead");
        var ids = (await Api.MatchToday("region=dead"))
            .Notifications.OrderBy(one => one.Text("donorId"))
            .Select(one => one.Text("id"))
            .ToList();
        Task<Answer> Ack(int donor, string status, string reason) =>
            Api.Post(
                "/notifications/ack",
                new[]
                {
                    new
                    {
                        id = ids[donor],
                        status,
                        reason,
                    },
                }
            );

        await Ack(0, "sent", "undeliverable").Refused(HttpStatusCode.BadRequest, "[0].reason");
        await Ack(0, "failed", "undeliverable").Ok();
        await Ack(1, "sent", null).Ok();
        await Ack(1, "failed", "undeliverable").Ok();
        await Ack(2, "failed", null).Ok();
        await Api.Call("POST /donors/import", "id,unreachable\nn000,no").Ok();
        await Api.SetDay(start.AddDays(20));
        var barred = await Api.MatchToday("region=dead");
        Assert.Equal(["n002"], barred.DonorIds);
        Assert.Equal(2, barred.Run["skipped"].Count("unreachable"));

        await Api.Put("/donors/n000", new { unreachable = false }).Ok();
        await Api.SetDay(start.AddDays(21));
        Assert.Equal(["n000"], (await Api.MatchToday("region=dead")).DonorIds);
    }

    private async Task Open(string region, DateOnly today)
    {
        await Api.SetDay(today);
        await Api.Put($"/regions/{region}", new { timing = "flexible", policy = new { name = "max" } }).Ok();
        await Api.AddRecipient(region, region: region);
    }
}
