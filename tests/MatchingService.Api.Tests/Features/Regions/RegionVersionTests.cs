using System.Net;
using System.Net.Http.Json;

namespace MatchingService.Api.Tests.Features.Regions;

public class RegionVersionTests(SharedSandbox shared) : IClassFixture<SharedSandbox>
{
    [Fact]
    public async Task Of_many_changes_to_one_version_only_one_is_stored()
    {
        await shared.Api.Put("/regions/raced", "{}").Ok();
        var read = await TagOf("raced");

        var answers = await Task.WhenAll(Enumerable.Range(1, 6).Select(k => Put("raced", new { k }, "If-Match", read)));

        var stored = Assert.Single(answers, answer => answer.Status == HttpStatusCode.OK);
        Assert.Equal(5, answers.Count(answer => answer.Status == HttpStatusCode.PreconditionFailed));
        Assert.Equal(stored.Json.Count("k"), (await shared.Api.Get("/regions/raced").Ok()).Count("k"));
        Assert.Equal(await TagOf("raced"), stored.Response.Headers.ETag.Tag);
    }

    [Fact]
    public async Task A_tag_outlasts_a_run_and_a_new_day_but_no_change_of_a_setting()
    {
        var rules = new[] { new { product = "whole", intervalDays = 90 } };
        var saved = await shared.Api.Put("/regions/steady", new { donationRules = rules, showRate = 0.1 });
        await shared
            .Api.Put(
                "/donors/steady",
                new
                {
                    region = "steady",
                    latitude = 1,
                    longitude = 2,
                }
            )
            .Ok();
        await shared.Service.Play(3, "region=steady");
        Assert.Equal(saved.Response.Headers.ETag.Tag, await TagOf("steady"));

        await shared.Api.Put("/regions/steady", new { maxAge = 60 }).Ok();
        Assert.NotEqual(saved.Response.Headers.ETag.Tag, await TagOf("steady"));
    }

    [Theory]
    [InlineData("default", "If-None-Match", "*", 412)]
    [InlineData("new", "If-None-Match", "*", 201)]
    [InlineData("missing", "If-Match", "*", 412)]
    [InlineData("default", "If-Match", "unquoted", 400)]
    public async Task A_condition_decides_whether_anything_is_stored(string id, string header, string value, int status)
    {
        var answer = await Put(id, new { k = 33 }, header, value);

        Assert.Equal(status, (int)answer.Status);
        Assert.Equal(status == 201, (int?)(await shared.Api.Get($"/regions/{id}")).Json["k"] == 33);
    }

    private async Task<string> TagOf(string id) => (await shared.Api.Get($"/regions/{id}")).Response.Headers.ETag.Tag;

    private async Task<Answer> Put(string id, object body, string header, string value)
    {
        using var request = new HttpRequestMessage(HttpMethod.Put, $"/regions/{id}")
        {
            Content = JsonContent.Create(body),
        };
        request.Headers.TryAddWithoutValidation(header, value);
        using var response = await shared.Api.Http.SendAsync(request);
        return new Answer(response, await response.Content.ReadAsStringAsync());
    }
}
