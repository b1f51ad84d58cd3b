using System.Net;
using System.Text.Json.Nodes;
using MatchingService.Api.Commands.Simulate;
using MatchingService.Api.Host;
using MatchingService.Api.Tests.Harness;
using MatchingService.Engine.Imports;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Tests.Engine.Frontier;

public class FrontierTests
{
    private const string Route = "/regions/default/frontier";

    [Fact]
    public async Task The_frontier_compares_every_policy_on_the_regions_own_data_and_notifies_nobody()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.SetRegion(k: 4, periodDays: 8, gamma: 0.75);
        await service.Api.AddBanksAndDonors(donors: 60, k: 4);

        var frontier = await Study(service.Api);

        var points = frontier.Items("points");
        var curves = points.ToLookup(point => $"{point["policy"]} {point["fairness"]}".Trim());
        Assert.Equal(
            ["rand", "max", "usual", "randmax", "adaptmatch", "priced proportional", "priced floor"],
            curves.Select(curve => curve.Key)
        );
        Assert.Equal(
            (Town.Date(0), Town.Date(7), 60),
            (frontier.Text("from"), frontier.Text("to"), frontier.Count("donors"))
        );
        Assert.Equal(1, curves["rand"].Single().Number("proportionality"), 1e-9);
        Assert.Equal(1, curves["priced proportional"].First().Number("weightVsMax"), 1e-6);
        Assert.All(curves["priced proportional"], point =>
            Assert.True(point.Number("proportionality") >= point.Number("gamma") - 5e-4)
        );
        Assert.All(curves["priced floor"].Zip(curves["randmax"]), pair =>
            Assert.True(
                pair.First.Number("floor") >= pair.First.Number("gamma") - 5e-4
                    && pair.First.Number("weight") >= 0.998 * pair.Second.Number("weight")
            )
        );
        Assert.Empty(await service.Api.List("/match/runs"));

        var current = Assert.Single(points, point => (bool)point["current"]);
        Assert.Equal((await service.Play(0)).Run["plan"].Number("objective"), current.Number("weight"), 1e-6);
    }

    [Fact]
    public async Task A_small_recipient_that_cannot_be_served_fairly_holds_no_point_back()
    {
        await using var service = await TestService.Sandbox();
        await service.Api.SetRegion(k: 4, periodDays: 8, gamma: 0.8);
        await service.Api.AddBanksAndDonors(donors: 60, k: 4);

        var without = Assert.Single((await Study(service.Api)).Items("points"), point => (bool)point["current"]);

        // Its one donor can give it half of what it is owed.
        await service.Api.AddRecipient("island", km: 100, priority: 2);
        await service.Api.AddDonor("islander", km: 100);

        var current = Assert.Single((await Study(service.Api)).Items("points"), point => (bool)point["current"]);

        Assert.Equal(("optimal", 3), (current.Text("planStatus"), current["assessed"].Count("recipients")));
        Assert.Equal(without.Number("proportionality"), current["assessed"].Number("proportionality"), 0.002);
        Assert.Equal(0.5, current.Number("floor"), 1e-6);
    }

    [Fact]
    public async Task Points_that_cannot_be_worked_out_are_left_out_with_a_reason()
    {
        await using var service = await TestService.Sandbox(("Matching:MaxPlanEdgeDays", "10"));
        var empty = await Study(service.Api);
        await service.Api.AddBanksAndDonors(donors: 10, k: 1);
        var tooLarge = await Study(service.Api);
        await service.Api.SetRegion(k: 2, periodDays: 4, gamma: 0.8, timing: "flexible");
        var flexible = await Study(service.Api);

        Assert.Empty(empty.Items("points"));
        foreach (
            var (frontier, reason) in new[]
            {
                (empty, "nothing to compare"),
                (tooLarge, "the limit is 10"),
                (flexible, "fixed timing only"),
            }
        )
        {
            Assert.Contains(reason, (string)Assert.Single(frontier.Items("warnings")));
            Assert.DoesNotContain(frontier.Items("points"), point => point.Text("policy") == "adaptmatch");
        }

        Assert.Equal([24, 24], [tooLarge.Items("points").Count, flexible.Items("points").Count]);
    }

    [Fact]
    public async Task Calls_made_while_a_study_waits_for_a_worker_all_get_that_study()
    {
        var database = await TestPostgres.NewDatabase();
        await using var replica = await TestService.On(database, new Launch { Sandbox = true, Role = ProcessRole.Api });
        using var viewer = new ApiClient(replica.Url, await replica.NewKey(Role.Viewer));
        AssertNotFound(await viewer.Get(Route), "no frontier yet");
        await viewer.Post(Route).Refused(HttpStatusCode.Forbidden);
        AssertNotFound(await replica.Api.Post("/regions/nowhere/frontier"), "no region with the id 'nowhere'");

        var answers = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => replica.Api.Post(Route)));

        Assert.All(answers, answer =>
            Assert.Equal((HttpStatusCode.Accepted, Route), (answer.Status, answer.Response.Headers.Location.ToString()))
        );
        var id = Assert.Single(answers.Select(answer => answer.Json.Text("id")).Distinct());
        await using var worker = await TestService.On(database, new Launch { Sandbox = true });
        Assert.Equal(id, (await Completed(viewer)).Text("id"));
    }

    private static void AssertNotFound(Answer answer, string cause)
    {
        Assert.Equal(HttpStatusCode.NotFound, answer.Status);
        Assert.Contains(cause, answer.Json.Text("detail"));
    }

    private static async Task<JsonNode> Study(ApiClient api)
    {
        await api.Post(Route).Ok();
        return await Completed(api);
    }

    private static async Task<JsonNode> Completed(ApiClient api)
    {
        await Wait.Until(async () => (await api.Get(Route).Ok()).Text("status") != "running");
        var frontier = await api.Get(Route).Ok();
        Assert.Equal(
            ("completed", null, 1),
            (frontier.Text("status"), frontier.Text("error"), frontier.Number("progress"))
        );
        return frontier;
    }
}
