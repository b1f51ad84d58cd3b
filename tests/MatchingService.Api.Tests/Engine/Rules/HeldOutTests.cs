using MatchingService.Core.Impact;

namespace MatchingService.Api.Tests.Engine.Rules;

public class HeldOutTests(SharedSandbox shared) : IClassFixture<SharedSandbox>
{
    private ApiClient Api => shared.Api;

    [Fact]
    public async Task The_database_and_the_service_hold_out_the_same_donors()
    {
        string[] ids = [.. Enumerable.Range(1, 200).SelectMany(n => new[] { new string('7', n), $"é{n}रक्त🩸" })];
        var listed = $"unnest(string_to_array('{string.Join(',', ids)}', ',')) AS id";

        Assert.Equal(
            ids.Select(id => Holdout.GroupOf("pune", id)),
            await shared.Service.Query<int>($"SELECT holdout_group('pune', id) FROM {listed}")
        );
        Assert.Equal(
            ids.Select(id => Holdout.Contains("pune", id, 0.2345)),
            await shared.Service.Query<bool>($"SELECT is_held_out('pune', id, 0.2345) FROM {listed}")
        );
    }

    [Fact]
    public async Task The_held_out_get_appeals_and_no_invitation_and_a_greater_share_cancels_the_unsent()
    {
        await Api.Put("/regions/h", new { holdoutShare = 0.25, policy = new { name = "rand" } }).Ok();
        await Api.AddRecipient("h-bank", region: "h");
        await Api.AddDonors(24, region: "h");
        async Task<List<string>> Donors(bool heldOut) =>
            (await Api.List("/donors?region=h"))
                .FindAll(one => (bool)one["heldOut"] == heldOut)
                .ConvertAll(one => one.Text("id"));
        var held = await Donors(heldOut: true);

        var day = await Api.MatchToday("region=h");

        Assert.Equal(await Donors(heldOut: false), day.DonorIds.Order());
        Assert.Equal(held.Count, day.Run["skipped"].Count("heldOut"));
        Assert.Equal("heldOut", (await Api.Get($"/donors/{held[0]}/candidates").Ok()).Text("reason"));
        Assert.True((bool)(await Api.Get($"/donors/{held[0]}/export").Ok())["donor"]["heldOut"]);
        Assert.Equal(
            1,
            (await Api.Get("/metrics/fairness?region=h").Ok()).Items("recipients")[0].Number("normalized"),
            1e-6
        );
        Assert.Equal(
            held.Count,
            (await Api.Put("/appeals/h", new { recipientId = "h-bank", actions = 9 }).Ok()).Count("notified")
        );

        await Api.Put("/regions/h", new { holdoutShare = 0.5 }).Ok();

        var claimed = (await Api.Post("/notifications/claim", new { region = "h", limit = 99 }).Ok()).Items();
        Assert.InRange(claimed.Count, held.Count + 1, 23);
        Assert.Equal(
            held.Concat(await Donors(heldOut: false)).Order(),
            claimed.Select(one => one.Text("donorId")).Order()
        );
    }
}
