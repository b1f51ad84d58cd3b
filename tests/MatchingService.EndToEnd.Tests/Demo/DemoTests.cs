using System.Net;
using System.Text.Json.Nodes;
using MatchingService.Api.Commands.Simulate;

namespace MatchingService.EndToEnd.Tests.Demo;

[StartsEarly]
public sealed class DemoTests
{
    [Fact]
    public async Task An_interrupted_fill_resumes_and_shows_priced_on_target_a_frontier_and_a_verdict()
    {
        Assert.Contains("Resuming at day", await FilledDemo.Log());
        await using var demo = await FilledDemo.Start(await FilledDemo.Copy()).Listening();
        using var api = new ApiClient(demo.Url, "demo");

        Assert.DoesNotContain("Simulating", demo.Log);
        Assert.Equal(
            Enumerable.Repeat("completed", 28 + 18 + 18),
            (await api.List("/match/runs")).Select(run => run.Text("status"))
        );
        var fairness = await api.Get("/metrics/fairness").Ok();
        Assert.Equal("priced", fairness["policy"].Text("name"));
        Assert.InRange(fairness.Number("proportionality"), fairness["policy"].Number("gamma") - 0.005, 1);
        Assert.InRange(fairness.Number("weightVsRand"), 1.02, 2);
        Assert.All(fairness.Items("recipients"), recipient => Assert.EndsWith("(sample)", recipient.Text("name")));
        Assert.All((await api.Get("/metrics/actions").Ok()).Items("daily").SkipLast(7), day =>
            Assert.InRange(day.Number("rate"), 0.01, 0.08)
        );

        var need = await api.Get("/metrics/need?region=harbour&from=2026-02-16&to=2026-03-01").Ok();
        var drives = need.Items().FindAll(item => item.Text("recipientId") == "harbour-drive");
        Assert.Equal(2, drives.Count);
        Assert.All(drives, drive => Assert.InRange(drive.Number("booked") / drive.Number("slots"), 0.5, 1));

        // Of a hundred donors, 8 are O− and 31 are A+.
        var invited = need.Items("groups")
            .ToDictionary(group => group.Text("bloodType") ?? "", group => group.Count("notifications"));
        Assert.True(invited["O-"] / 8.0 > 1.5 * invited["A+"] / 31, need["groups"].ToJsonString());

        var moved = await api.List("/follow-ups?region=harbour&kind=moved");
        Assert.Equal(["2026-03-08"], moved.Select(one => one["movedTo"].Text("date")).Distinct());
        Assert.EndsWith("Sample Road", moved[0].Text("recipientAddress"));

        var impact = await api.Get("/metrics/impact?region=default").Ok();
        Assert.InRange(impact["heldOut"].Count("donors"), 500, 620);
        Assert.InRange(impact["invited"].Count("optOuts"), 1, 40);
        Assert.All((await api.Get("/metrics/supply?region=default").Ok()).Items(), day => Assert.NotNull(day["units"]));

        var appeals = (await api.List("/appeals")).ToDictionary(appeal => appeal.Text("id"));
        Assert.Equal(0, appeals["surgery"].Number("shortfall"));
        Assert.Equal("donors", appeals["trauma"].Text("limitedBy"));
        Assert.Contains(appeals["trauma"].Items("wider"), step => step.Number("shortfall") == 0);

        var frontier = await api.Get("/regions/default/frontier").Ok();
        Assert.Empty(frontier.Items("warnings"));
        Assert.InRange(
            frontier.Items("points").Single(point => point.Text("policy") == "max").Number("proportionality"),
            0,
            0.5
        );

        var report = await api.Get("/experiments/max-against-rand/report").Ok();
        Assert.Equal("running", report.Text("status"));
        Assert.Equal(
            ["better", "better"],
            report.Items("comparisons").Select(comparison => comparison.Text("outcome"))
        );
    }

    // The process that filled the demo has gone, so this one must find its donors as that one left them.
    [Fact]
    public async Task After_a_restart_the_donors_keep_their_bookings_and_go_on_as_the_days_advance()
    {
        await using var demo = await FilledDemo.Start(await FilledDemo.Copy()).Listening();
        using var api = new ApiClient(demo.Url, "demo");
        Task<List<JsonNode>> Bookings() => api.List("/bookings?limit=10000");
        async Task<int> OptOuts() => (await api.List("/audit?action=donor.opt-out&limit=10000")).Count;
        var (before, optOuts) = (await Bookings(), await OptOuts());
        var live = before.FindAll(booking => booking.Text("status") == "booked");
        await api.Delete($"/donors/{live[0].Text("donorId")}").Ok();

        await api.SetDay(new(2026, 3, 2));
        var invited = (await api.MatchToday()).Notifications;
        await api.SetDay(new(2026, 3, 20));

        var after = (await Bookings()).ToDictionary(booking => booking.Text("id"));
        Assert.All(live.Skip(1), booking => Assert.NotEqual("booked", after[booking.Text("id")].Text("status")));
        var answered = invited.Count(one =>
            after.Values.Any(booking =>
                booking.Text("donorId") == one.Text("donorId")
                && booking.Text("recipientId") == one.Text("recipientId")
                && booking.Text("date") == one.Text("visitDate")
            )
        );
        Assert.InRange(answered, 5, invited.Count / 10);
        Assert.True(await OptOuts() > optOuts);
        Assert.NotEmpty(await api.List("/flows?region=harbour&from=2026-03-19"));
        Assert.DoesNotContain("answered", demo.Log);
    }

    [Fact]
    public async Task The_word_demo_is_the_key_on_loopback_and_nowhere_else()
    {
        var database = await FilledDemo.Copy();
        await using (var local = await FilledDemo.Start(database).Listening())
        {
            Assert.Contains(
                $"curl -X POST -H 'Authorization: Bearer demo' '{local.Url}/match/today?limit=3'",
                local.Output
            );
            Assert.Equal(3, (await RunPrintedCurl(local))["notifications"].Items().Count);

            using var browser = new ApiClient(local.Url, null);
            browser.Http.DefaultRequestHeaders.Authorization = new("Basic", Convert.ToBase64String("any:demo"u8));
            Assert.Equal(HttpStatusCode.OK, (await browser.Get("/hangfire")).Status);
            Assert.Equal(HttpStatusCode.Unauthorized, (await browser.Get("/regions")).Status);
            await AssertWordIsRefused(local.Url, host: "proxy.example");

            await using var second = FilledDemo.Start(database);
            Assert.Equal(2, await second.Exit());
            Assert.Contains("already running", second.Log);
            await local.Kill();
        }

        await using var open = await FilledDemo.Start(database, "http://0.0.0.0:0").Listening();
        await AssertWordIsRefused(open.Url.Replace("0.0.0.0", "127.0.0.1", StringComparison.Ordinal));
        Assert.Equal(3, (await RunPrintedCurl(open))["notifications"].Items().Count);
        Assert.Equal(0, await open.Stop());
        Assert.Empty(await TestPostgres.Query<string>(database, "SELECT name FROM api_keys"));
    }

    [Fact]
    public async Task A_configured_key_replaces_the_word()
    {
        await using var demo = await FilledDemo.Start(await FilledDemo.Copy(), adminKey: "it's mine").Listening();

        await AssertWordIsRefused(demo.Url);
        Assert.Equal(3, (await RunPrintedCurl(demo))["notifications"].Items().Count);
    }

    [Theory]
    [InlineData(true, "CREATE TABLE patients (id int)")]
    [InlineData(false, "UPDATE installation SET sandbox = false")]
    [InlineData(false, "UPDATE installation SET sandbox = true, sandbox_now = now()")]
    [InlineData(
        false,
        """
            COMMENT ON TABLE installation IS 'demo: filling';
            INSERT INTO regions SELECT (jsonb_populate_record(r, '{"id": "own"}')).* FROM regions r
            """
    )]
    public async Task A_database_that_is_someones_own_is_refused_and_left_alone(bool empty, string use)
    {
        var database = await TestPostgres.NewDatabase(empty);
        await TestPostgres.Query<int>(database, use);
        const string everything = "SELECT schema_to_xml('public', true, false, '')::text";
        var before = await TestPostgres.Query<string>(database, everything);

        await using var demo = FilledDemo.Start(database);

        Assert.Equal(2, await demo.Exit());
        Assert.Contains("not the demo's", demo.Log);
        Assert.Equal(before, await TestPostgres.Query<string>(database, everything));
    }

    private static async Task AssertWordIsRefused(string url, string host = null)
    {
        using var api = new ApiClient(url, "demo");
        api.Http.DefaultRequestHeaders.Host = host;
        Assert.Equal(HttpStatusCode.Unauthorized, (await api.Get("/regions")).Status);
        Assert.Null((await api.Get("/dashboard/site.json").Ok())["key"]);
    }

    private static async Task<JsonNode> RunPrintedCurl(ServiceProcess demo)
    {
        var line = await demo.Prints("(curl .*)");
        return JsonNode.Parse(await Tool.Bash(line));
    }
}
