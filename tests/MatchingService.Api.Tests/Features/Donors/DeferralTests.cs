using System.Net;
using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Features.Donors;

public class DeferralTests
{
    [Fact]
    public async Task A_deferral_bars_up_to_its_date_and_survives_a_PUT_that_leaves_it_out()
    {
        await using var service = await Flexible();
        var api = service.Api;
        await Put(api, "for-two-days", ("deferredUntil", Town.Date(1)));
        await Put(api, "for-good", ("deferredUntil", "9999-12-31"));
        await Put(api, "cleared", ("deferredUntil", "2999-01-01"));
        await Put(api, "for-two-days");
        Assert.Equal("9999-12-31", (await Put(api, "for-good")).Text("deferredUntil"));
        Assert.Null((await Put(api, "cleared", ("deferredUntil", null)))["deferredUntil"]);

        var forGood = await api.Get("/donors/for-good/candidates").Ok();
        Assert.Equal(("deferred", null), (forGood.Text("reason"), forGood.Text("nextDueOn")));
        Assert.Equal(Town.Date(2), (await api.Get("/donors/for-two-days/candidates").Ok()).Text("nextDueOn"));
        var first = await service.Play(0);
        Assert.Equal(["cleared"], first.DonorIds);
        Assert.Equal(2, first.Run["skipped"].Count("deferred"));
        Assert.Empty((await service.Play(1)).DonorIds);
        Assert.Equal(["for-two-days"], (await service.Play(2)).DonorIds);
    }

    [Fact]
    public async Task Every_bar_outlives_erasure_retention_and_a_stale_list()
    {
        await using var service = await Flexible();
        var api = service.Api;
        string[] ids = ["deferred", "free", "late-opt-out", "paused"];
        await Put(api, "paused", ("pausedUntil", Town.Date(500)));
        await Put(api, "deferred", ("deferredUntil", "9999-12-31"));
        await Put(api, "late-opt-out");
        await Put(api, "free");
        foreach (var id in ids)
        {
            await api.Delete($"/donors/{id}").Ok();
        }

        Assert.Equal(HttpStatusCode.NoContent, (await api.Post("/donors/late-opt-out/opt-out")).Status);
        await api.SetDay(TestService.Start.AddDays(400));
        await service.RunRetention();
        var staleList = "id,lat,lon\n" + string.Join('\n', ids.Select(id => $"{id},18.5,73.85"));
        Assert.Equal(4, (await api.Post("/donors/import", new StringContent(staleList)).Ok()).Count("erased"));
        foreach (var id in ids)
        {
            await Put(api, id);
        }

        var day = await service.Play(400);
        Assert.Equal(["free"], day.DonorIds);
        var skipped = day.Run["skipped"];
        Assert.Equal((1, 1, 1), (skipped.Count("paused"), skipped.Count("deferred"), skipped.Count("optedOut")));
    }

    [Theory]
    [InlineData("lastDonatedOn", "2062-03-01", "lastDonatedOn must not be in the future")]
    [InlineData("deferredUntil", "31/12/99", "deferredUntil must be a date")]
    public async Task A_date_that_cannot_be_right_is_refused(string field, string value, string cause)
    {
        await using var service = await TestService.Sandbox();
        var body = new JsonObject
        {
            ["latitude"] = 1,
            ["longitude"] = 2,
            [field] = value,
        };

        await service.Api.Put("/donors/d", body).Refused(HttpStatusCode.BadRequest, cause);

        Assert.Empty(await service.Api.List("/donors"));
    }

    private static async Task<TestService> Flexible()
    {
        var service = await TestService.Sandbox();
        await service.Api.Put("/regions/default", new { timing = "flexible", policy = new { name = "max" } }).Ok();
        await service.Api.AddRecipient("bank");
        return service;
    }

    private static Task<JsonNode> Put(ApiClient api, string id, params (string Name, string Value)[] fields)
    {
        var body = new JsonObject { ["latitude"] = Town.LatitudeAt(0), ["longitude"] = Town.Longitude };
        foreach (var (name, value) in fields)
        {
            body[name] = value;
        }

        return api.Put($"/donors/{id}", body).Ok();
    }
}
