using MatchingService.Api.Tests.Harness;

namespace MatchingService.Api.Tests.Engine.Reporting;

public class ReachTests
{
    [Theory]
    [InlineData("fixed")]
    [InlineData("flexible")]
    public async Task Each_unreached_donor_counts_once_and_no_place_shows_fewer_than_ten(string timing)
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        await api.Put(
                "/regions/default",
                new
                {
                    k = 2,
                    timing,
                    policy = new { name = "rand" },
                }
            )
            .Ok();
        Assert.Null((await api.Get("/metrics/reach").Ok())["share"]);

        // The town lies at 18.5° north, and a degree is 111 km.
        await api.AddRecipient("bank");
        await api.AddCrowd("reached", 24);
        await api.AddCrowd("village-a", 8, km: 116);
        await api.AddCrowd("village-b", 7, km: 116, firstDay: 1);
        await api.AddCrowd("hamlet-a", 9, km: 228);
        await api.AddCrowd("hamlet-b", 1, km: 250);
        await api.AddCrowd("alone", 1, km: 600);
        await api.AddCrowd("withdrawn", 1, km: 116);
        await api.Post("/donors/withdrawn0/opt-out").Ok();
        for (var day = 0; day < 4; day++)
        {
            await service.Play(day);
        }

        var report = await api.Get("/metrics/reach").Ok();
        Assert.Equal(
            (50, 26, 0.52, 1),
            (report.Count("due"), report.Count("unreached"), report.Number("share"), report.Count("elsewhere"))
        );
        Assert.Equal(
            [(19.55, 73.85, 0.1, 15), (20.5, 73.5, 1, 10)],
            report
                .Items("places")
                .Select(place =>
                    (
                        place.Number("latitude"),
                        place.Number("longitude"),
                        place.Number("degrees"),
                        place.Count("donors")
                    )
                )
        );
    }
}
