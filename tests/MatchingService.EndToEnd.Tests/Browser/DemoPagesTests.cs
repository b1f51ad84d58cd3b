using System.Text.Json.Nodes;
using MatchingService.EndToEnd.Tests.Demo;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace MatchingService.EndToEnd.Tests.Browser;

[StartsEarly]
public sealed class DemoPagesTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const string Rows = "#recipients tbody tr";

    [Fact]
    public async Task The_dashboard_opens_signed_in_shows_the_APIs_figures_and_works_by_keyboard_and_on_a_phone()
    {
        await using var demo = await FilledDemo.Start(await FilledDemo.Copy()).Listening();
        using var api = new ApiClient(demo.Url, "demo");
        await using var tab = await chromium.Open(demo.Url);
        await tab.Shows("#regions li:first-child", "O− is lowest");
        await tab["#regions"].GetByRole(AriaRole.Link, new() { Name = "default" }).ClickAsync();
        await tab.Shows("#title", "Overview");
        await tab.Loaded();

        await ShowsFigures(tab, api);
        await WorksByKeyboard(tab);

        await tab.Page.SetViewportSizeAsync(360, 740);
        await tab.Page.ReloadAsync();
        await tab.Loaded();
        await Expect(tab["#region"]).ToHaveValueAsync("province");
        Assert.False(await tab.ScrollsSideways());

        await EveryPageIsAccessibleOnAPhone(tab);
        await ATargetShowsItsCostBeforeItIsSaved(tab, api);
        await EachKeySeesOnlyWhatItCanUse(tab, api);

        await tab["#sign-out"].ClickAsync();
        await tab.Page.ReloadAsync();
        await tab.Shows("#sign-in", "This demo’s key is demo");
        Assert.DoesNotContain("Millbrook", await tab.Page.ContentAsync());
        Assert.Empty(tab.FaultsButFailedRequests);
    }

    [Fact]
    public async Task The_Swagger_UI_authorizes_and_its_examples_work_as_they_are_filled_in()
    {
        await using var demo = await FilledDemo.Start(await FilledDemo.Copy()).Listening();
        await using var tab = await chromium.Open($"{demo.Url}/swagger");
        await tab["button.authorize"].ClickAsync();
        await tab[".modal-ux input"].FillAsync("demo");
        await tab[".modal-ux button.authorize"].ClickAsync();
        await tab[".modal-ux button.btn-done"].ClickAsync();

        Assert.Equal("priced", (await TryOut(tab, "GetFairness"))["policy"].Text("name"));
        Assert.Equal("donor-1", (await TryOut(tab, "PutDonor")).Text("id"));
        Assert.Equal(2, (await TryOut(tab, "GetExperimentReport")).Items("comparisons").Count);
        foreach (var operation in new[] { "ClaimNotifications", "PutRecipient", "PutRegion", "PutClock" })
        {
            await TryOut(tab, operation);
        }

        Assert.NotEmpty((await TryOut(tab, "MatchToday"))["notifications"].Items());
        Assert.Empty(tab.Faults);
    }

    private static async Task ShowsFigures(Tab tab, ApiClient api)
    {
        var (fairness, actions) = (
            await api.Get("/metrics/fairness").Ok(),
            await api.Get("/metrics/actions?region=default").Ok()
        );
        var run = (await api.Get("/match/runs?region=default&limit=1").Ok()).Items().Single();
        await tab.Shows("#mode", "Simulated data");
        await tab.Shows("#summary", "Chosen on 1 Mar 2026");
        await tab.Shows("#summary", "On the 0.80 target");
        await Expect(tab[".figure"])
            .ToHaveTextAsync([
                $"{run.Count("notified")}",
                $"{fairness["assessed"].Number("proportionality"):0.00}",
                $"{fairness.Number("weightVsRand") - 1:+0.0%}",
                $"{actions.Number("rate"):0.0%}",
            ]);
        await tab.Shows("#run", $"Opted out {run["skipped"].Count("optedOut")}");
        await tab.Shows(
            $"{Rows}:first-child",
            fairness.Items("recipients").First(one => one.Text("standing") == "assessed").Text("name")
        );
        await tab.Shows("#appeals", "It is short, because too few donors can be asked");
        await tab.Shows("#frontier", "The current setting, “Evenness of 0.8”, expects");
        await tab.Shows(
            "#model",
            $"It predicted {(await api.Get("/metrics/calibration?region=default").Ok()).Number("predicted"):0.0%}"
        );
        await tab.Shows("#experiment", "'priced' has a higher action rate than 'rand'");

        var painted = await tab["canvas"]
            .EvaluateAllAsync<bool[]>(
                "all => all.map(canvas => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(byte => byte > 0))"
            );
        Assert.Equal(Enumerable.Repeat(true, 5), painted);
        Assert.Empty(tab.Faults);
    }

    private static async Task WorksByKeyboard(Tab tab)
    {
        var keys = tab.Page.Keyboard;
        await TabTo(tab, "#fairness summary");
        await keys.PressAsync("Enter");
        await Expect(tab["#fairness tbody tr:visible"]).ToHaveCountAsync(28);

        await TabTo(tab, "#recipients button");
        await Expect(tab[Rows]).ToHaveCountAsync(10);
        await keys.PressAsync("Enter");
        await Expect(tab[Rows]).ToHaveCountAsync(13);

        await TabTo(tab, "#search", "Shift+Tab");
        await keys.TypeAsync("DRIVE");
        await Expect(tab[Rows]).ToHaveCountAsync(3);

        await TabTo(tab, "#earlier", "Shift+Tab");
        await keys.PressAsync("Enter");
        await tab.Shows("#fairness", "Nothing was matched in this period");

        await TabTo(tab, "#region", "Shift+Tab");
        await keys.PressAsync("End");
        await tab.Shows("#summary", "Mixed policies");
    }

    private static async Task EveryPageIsAccessibleOnAPhone(Tab tab)
    {
        await tab["#region"].SelectOptionAsync("harbour");
        await tab.Shows("#need", "Full");
        await Expect(tab["#menu a[href*=harbour]"]).ToHaveCountAsync(11);
        foreach (var title in await tab["#menu a"].AllInnerTextsAsync())
        {
            await tab.Visit(title);
            await tab.IsAccessible();
            Assert.False(await tab.ScrollsSideways(), title);
        }
    }

    private static async Task ATargetShowsItsCostBeforeItIsSaved(Tab tab, ApiClient api)
    {
        var points = (await api.Get("/regions/default/frontier").Ok())
            .Items("points")
            .FindAll(point => point.Text("fairness") == "proportional");
        double WeightAt(double gamma) => points.Single(point => point.Number("gamma") == gamma).Number("weight");
        await tab.Visit("Settings");
        await tab["#region"].SelectOptionAsync("default");
        await tab.Press("Choose the target");
        await tab["#gamma"].PressAsync("End");
        await tab.Shows("dialog", $"against now {WeightAt(1) / WeightAt(0.8) - 1:+0.0%;−0.0%}");
        Assert.Equal(0.8, (await api.Get("/regions/default").Ok())["policy"].Number("gamma"));
        await tab.Confirm("Save");
        Assert.Equal(1, (await api.Get("/regions/default").Ok())["policy"].Number("gamma"));
    }

    // Each page is loaded with no refusal. A viewer has no button but those that turn a page or open figures.
    private static async Task EachKeySeesOnlyWhatItCanUse(Tab tab, ApiClient api)
    {
        const string changing =
            "main button:visible:not(.period *, .date, #map .events *, :text-is('Show more')), #next-day:visible";
        Assert.NotEqual(0, await tab[changing].CountAsync());
        (object Key, string[] Pages)[] cases =
        [
            (new { role = "pipeline" }, ["Today", "Need", "Donors", "Imports", "Settings", "Help"]),
            (
                new { role = "admin", regions = new[] { "harbour" } },
                ["Today", "Overview", "Need", "Supply", "Impact", "Map", "Donors", "Imports", "Settings", "Help"]
            ),
            (new { role = "viewer" }, ["Today", "Overview", "Need", "Supply", "Impact", "Map", "Settings", "Help"]),
        ];
        foreach (var (key, pages) in cases)
        {
            await tab["#sign-out"].ClickAsync();
            var made = await api.Post("/keys", key).Ok();
            await tab.SignIn(made.Text("key"));
            await Expect(tab["#menu a:visible"]).ToHaveTextAsync(pages);
            foreach (var title in pages)
            {
                await tab.Visit(title);
                if (made.Text("role") == "viewer")
                {
                    Assert.Empty(await tab[changing].AllInnerTextsAsync());
                }
            }
        }

        Assert.DoesNotContain(tab.Faults, fault => fault.Contains("403"));
    }

    private static async Task TabTo(Tab tab, string selector, string key = "Tab")
    {
        for (var presses = 0; await tab[$"{selector}:focus"].CountAsync() == 0; presses++)
        {
            Assert.True(presses < 30, $"{key} does not reach {selector}");
            await tab.Page.Keyboard.PressAsync(key);
        }
    }

    private static async Task<JsonNode> TryOut(Tab tab, string operation)
    {
        var block = tab[$".opblock[id$='-{operation}']"];
        await block.Locator(".opblock-summary-control").ClickAsync();
        await block.GetByRole(AriaRole.Button, new() { Name = "Try it out" }).ClickAsync();
        var response = await tab.Page.RunAndWaitForResponseAsync(
            () => block.GetByRole(AriaRole.Button, new() { Name = "Execute" }).ClickAsync(),
            answer => answer.Request.ResourceType == "fetch"
        );
        var body = await response.TextAsync();
        Assert.True(response.Ok, $"{operation} answered {response.Status}: {body}");
        await Expect(block.Locator(".live-responses-table .response .response-col_status"))
            .ToContainTextAsync($"{response.Status}");
        await block.Locator(".opblock-summary-control").ClickAsync();
        return JsonNode.Parse(body);
    }
}
