using System.Text.Json.Nodes;
using MatchingService.Api.Tests.Engine.Runs.Need;

namespace MatchingService.Api.Tests.Engine.Frontier;

public class NeedFrontierTests
{
    [Fact]
    public async Task The_frontier_foretells_what_max_and_priced_then_send_under_slots_stock_and_a_limit()
    {
        await using var service = await TestService.Sandbox();
        var api = service.Api;
        string[] regions = ["max", "priced"];
        var foretold = new Dictionary<string, JsonNode>();
        foreach (var region in regions)
        {
            object policy = region == "max" ? new { name = region } : new { name = region, gamma = 0 };
            await api.Put(
                    $"/regions/{region}",
                    new
                    {
                        k = 1,
                        periodDays = 1,
                        dailyLimit = 150,
                        policy,
                    }
                )
                .Ok();
            await api.Put($"/regions/{region}/stock", new[] { new { bloodType = "O-", days = 2 } }).Ok();
            await NeedTown.PutSite(api, $"{region}-near", km: 5, slots: 2, region: region);
            await NeedTown.PutSite(api, $"{region}-far", km: 13, slots: null, region: region);
            await NeedTown.Import(api, 300, region);
            await api.Post($"/regions/{region}/frontier").Ok();
            JsonNode study = null;
            await Wait.Until(async () =>
                (study = await api.Get($"/regions/{region}/frontier").Ok()).Text("status") != "running"
            );
            Assert.Contains("adaptmatch is left out", (string)Assert.Single(study.Items("warnings")));
            foretold[region] = study.Items("points").Single(point => (bool)point["current"]);
        }

        var sent = (await service.Play(0)).Notifications.ToLookup(one => one.Text("region"));

        foreach (var region in regions)
        {
            var value = sent[region]
                .Sum(one => one.Number("weight") * ((one.Text("donorId")[^1] - '0') % 2 == 0 ? 3 : 1));
            Assert.InRange(foretold[region].Number("weight") / NeedTown.Filled(sent[region], showRate: 1), 0.98, 1.02);
            Assert.InRange(foretold[region].Number("value") / value, 0.95, 1.05);
            Assert.Equal(1, foretold[region]["assessed"].Count("recipients"));
        }

        Assert.True(foretold["priced"].Number("value") > 1.2 * foretold["max"].Number("value"));
    }
}
