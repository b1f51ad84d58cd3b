using System.Text;

namespace MatchingService.Api.Tests.Features.Donors;

public class RoundTripTests
{
    [Fact]
    public async Task A_donor_who_is_sent_back_as_they_were_read_can_still_be_cleared_by_a_list()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        Task Load(string rows) =>
            api.Post(
                    "/donors/import",
                    Encoding.UTF8.GetBytes($"id,lat,lon,optedIn,Eligible\na,1,2,yes,yes\nb,1,2,no,yes\n{rows}")
                )
                .Ok();
        await Load("echoed,1,2,,no\nbarred,1,2,,no");

        await api.Put("/donors/echoed", await api.Get("/donors/echoed").Ok()).Ok();
        await api.Put("/donors/barred", new { optedIn = false, deferredUntil = "9999-12-31" }).Ok();
        await Load("echoed,1,2,yes,yes\nbarred,1,2,yes,yes");

        var donors = (await api.List("/donors")).ToDictionary(
            one => one.Text("id"),
            one => ((bool)one["optedIn"], one.Text("deferredUntil"))
        );
        Assert.Equal((true, null), donors["echoed"]);
        Assert.Equal((false, "9999-12-31"), donors["barred"]);
    }
}
