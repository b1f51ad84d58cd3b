using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Engine.Appeals;

public class RareBloodTests(SharedSandbox shared) : IClassFixture<SharedSandbox>
{
    private ApiClient Api => shared.Api;

    [Theory]
    [InlineData("Kell", "Negative", "kell=neg")]
    [InlineData("K antigen", "-", "kell=neg")]
    [InlineData("Kell status", "1", "kell=pos")]
    [InlineData("Kell", "K-k+", "cellano=pos kell=neg")]
    [InlineData("Kell", "K-positive", "kell=pos")]
    [InlineData("Kell", "K+/-", "")]
    [InlineData("Kell", "not tested", "")]
    [InlineData("K", "neg", "kell=neg")]
    [InlineData("K", "21", "")]
    [InlineData("k", "neg", "")]
    [InlineData("K,k", "+,-", "cellano=neg kell=pos")]
    [InlineData("C,c,E,e", "+,-,neg,pos", "C=pos E=neg c=neg e=pos")]
    [InlineData("E,N,M", "1,0,y", "")]
    [InlineData("Rh (c),Fy(a),CMV,Bombay", "0,POS,CMV-,yes", "bombay=pos c=neg cmv=neg fya=pos")]
    [InlineData("Duffy", "Fy(a-b+)", "duffy=Fy(a-b+) fya=neg fyb=pos")]
    [InlineData("Rh phenotype", "CcDee", "C=pos E=neg c=pos e=pos rhPhenotype=CcDee")]
    [InlineData("Kell,Phenotype", "neg,K+ Jka-", "jka=neg phenotype=K+ Jka-")]
    [InlineData("Kell,categories.kell", "neg,Weak", "kell=Weak")]
    public async Task Antigen_columns_become_categories_and_never_stop_a_list(
        string header,
        string cells,
        string expected
    )
    {
        var id = $"a{Guid.NewGuid():N}";

        await Import($"id,latitude,longitude,{header}\n{id},1,1,{cells}");

        var categories = (await Api.Get($"/donors/{id}").Ok())["categories"]?.AsObject() ?? [];
        Assert.Equal(
            expected,
            string.Join(' ', categories.Select(one => $"{one.Key}={one.Value}").Order(StringComparer.Ordinal))
        );
    }

    [Fact]
    public async Task An_appeal_asks_only_donors_with_all_its_categories_in_any_spelling_and_a_change_cancels()
    {
        await NewRegion(
            "rare",
            "id,latitude,longitude,Kell,c,C\nr1,18.5,73.85,neg,-,+\nr2,18.5,73.85,neg,+,-\nr3,18.5,73.85,,-,+"
        );
        await AddDonor("r4", """{"Kell": "Negative", "c": "c-"}""");
        await AddDonor("r5", """{"k": "neg", "c": "neg"}""");
        const string Body =
            """{"recipientId": "rare", "actions": 9, "maxNotifications": 1, "categories": {"K": "-", "c": "NEG"}}""";

        var preview = await Api.Put("/appeals/rare?dryRun=true", Body).Ok();
        await Api.Put("/appeals/rare", Body).Ok();
        var enlarged = await Api.Put("/appeals/rare", new { maxNotifications = 9 }).Ok();

        Assert.Equal("""{"c":"neg","kell":"neg"}""", preview["categories"].ToJsonString());
        Assert.Equal(
            (1, 1, 3),
            (preview.Count("notified"), preview.Count("spare"), preview["skipped"].Count("lacksCategory"))
        );
        Assert.Equal((2, 0), (enlarged.Count("notified"), enlarged.Count("lost")));
        Assert.Equal(HttpStatusCode.Conflict, (await Api.Put("/appeals/rare", """{"categories": null}""")).Status);

        await Import("id,Kell\nr1,pos");

        var claimed = await Api.Post("/notifications/claim", new { region = "rare" }).Ok();
        Assert.Equal("r4", Assert.Single(claimed.Items()).Text("donorId"));
    }

    [Fact]
    public async Task A_category_that_no_donor_has_is_named_and_one_that_cannot_hold_is_refused()
    {
        await NewRegion("none", "id,latitude,longitude,Kell\nn1,18.5,73.85,pos");
        Task<Answer> Ask(string categories) =>
            Api.Put(
                "/appeals/none?dryRun=true",
                $$"""{"recipientId": "none", "actions": 1, "categories": {{categories}} }"""
            );

        var warnings = (await Ask("""{"kel": "neg", "kell": "neg"}""").Ok()).Items("warnings");

        Assert.Collection(
            warnings,
            one => Assert.Matches("^No donor .* category .kel.\\.$", (string)one),
            one => Assert.Matches("They have .pos.", (string)one)
        );
        foreach (var bad in new[] { """{"kell": " "}""", """{"kell": null}""", """{"kell": "neg", "K": "+"}""" })
        {
            Assert.Equal(HttpStatusCode.BadRequest, (await Ask(bad)).Status);
        }
    }

    [Fact]
    public async Task A_donor_who_is_kept_for_appeals_gets_only_those_even_after_erasure_and_return()
    {
        await NewRegion(
            "kept",
            $"id,latitude,longitude,firstDay,Appeals only\nk1,18.5,73.85,{Town.Date(0)},yes\nk2,18.5,73.85,{Town.Date(0)},"
        );
        await Import("id,appealsOnly,city\nk1,,Pune");
        await Api.Delete("/donors/k1").Ok();
        await Api.AddDonor("k1", region: "kept");

        var preview = await Api.Post("/match/today?region=kept&dryRun=true").Ok();
        var day = await Api.MatchToday("region=kept");

        Assert.Equal("k2", Assert.Single(preview["notifications"].Items()).Text("donorId"));
        Assert.Equal(("k2", 1), (Assert.Single(day.DonorIds), day.Run["skipped"].Count("appealsOnly")));
        Assert.Equal("appealsOnly", (await Api.Get("/donors/k1/candidates").Ok()).Text("reason"));
        Assert.Equal(
            1,
            (await Api.Put("/appeals/kept", new { recipientId = "kept", actions = 1 }).Ok()).Count("notified")
        );
    }

    private Task<JsonNode> Import(string file, string query = "") =>
        Api.Post($"/donors/import?{query}", Encoding.UTF8.GetBytes(file)).Ok();

    private Task<JsonNode> AddDonor(string id, string categories) =>
        Api.Put(
                $"/donors/{id}",
                $$"""{"latitude": 18.5, "longitude": 73.85, "region": "rare", "categories": {{categories}} }"""
            )
            .Ok();

    private async Task NewRegion(string id, string donors)
    {
        await Api.Put($"/regions/{id}", new { }).Ok();
        await Api.AddRecipient(id, region: id);
        await Import(donors, $"region={id}");
    }
}
