using System.Net;
using System.Text.RegularExpressions;

namespace MatchingService.EndToEnd.Tests.Shipping;

/// <summary>What a shipped copy of the service must be able to do.</summary>
internal static class FirstDay
{
    /// <summary>Matches a day under a policy that needs the native solvers, in a zone that needs the time zone data.</summary>
    public static async Task Match(ApiClient api)
    {
        await api.Put(
                "/regions/pune",
                new
                {
                    timeZone = "Asia/Kolkata",
                    k = 1,
                    periodDays = 2,
                    policy = new { name = "adaptmatch" },
                }
            )
            .Ok();
        foreach (var index in Enumerable.Range(0, 3))
        {
            var place = new
            {
                region = "pune",
                latitude = 18.5 + (index * 0.01),
                longitude = 73.85,
            };
            await api.Put($"/recipients/r{index}", place).Ok();
            await api.Put($"/donors/d{index}", place).Ok();
        }

        var day = await api.MatchToday("region=pune");
        Assert.Equal("optimal", day.Run["plan"].Text("status"));
        Assert.Equal(["d0", "d1", "d2"], day.DonorIds);
    }

    /// <summary>Fetches each page, and every script and style sheet that it names.</summary>
    public static async Task OpenPages(ApiClient api)
    {
        foreach (var path in new[] { "/", "/swagger/index.html" })
        {
            var page = await api.Get(path);
            Assert.Equal(
                (HttpStatusCode.OK, "text/html"),
                (page.Status, page.Response.Content.Headers.ContentType?.MediaType)
            );
            var assets = Regex
                .Matches(page.Text, """(?:src|href)="([^"]+\.(?:js|css))["?]""")
                .Select(match => match.Groups[1].Value)
                .ToList();
            Assert.NotEmpty(assets);
            foreach (var asset in assets)
            {
                var answer = await api.Get(new Uri(new Uri(api.Http.BaseAddress, path), asset).PathAndQuery);
                Assert.True(answer.Status == HttpStatusCode.OK, $"{asset} answered {answer.Status}");
            }
        }

        // The descriptions come from XML files that must have shipped beside the program.
        var description = await api.Get("/swagger/v1/swagger.json").Ok();
        Assert.NotNull(description["paths"]["/match/today"]["post"]["summary"]);
        Assert.NotNull(description["components"]["schemas"]["PolicyName"]["description"]);
    }
}
