using System.Text.Json.Nodes;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace MatchingService.EndToEnd.Tests.Browser;

public sealed class DashboardTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncLifetime
{
    private static readonly DateOnly Today = new(2026, 3, 2);

    private ServiceProcess service;
    private string database;

    public async ValueTask InitializeAsync()
    {
        database = await TestPostgres.NewDatabase();
        service = await ServiceProcess.Serve(["--sandbox"], ("ConnectionStrings__Matching", database));
        await service.Api.SetDay(Today);
        await TestPostgres.Query<int>(
            database,
            """
            INSERT INTO api_keys (id, name, role, hash, created_at)
            SELECT role, role, role, sha256((role || '-key')::bytea), now() FROM unnest(ARRAY['viewer']) AS role
            """
        );
    }

    public ValueTask DisposeAsync() => service.DisposeAsync();

    [Fact]
    public async Task Refused_keys_empty_panels_and_outages_each_say_what_to_do()
    {
        await using var tab = await chromium.Open($"{service.Url}/?region=default");
        await tab.IsAccessible();
        await tab.SignIn("demo");
        await tab.Shows("#key-error", "unknown or revoked");
        await tab.SignIn("“clé”");
        await tab.Shows("#key-error", "unknown or revoked");
        await tab.SignIn(" viewer-key ");

        await tab.Shows("#mode", "Sandbox");
        await tab.Shows("#run", "Today has not run yet");
        await tab.Shows("#recipients", "No sites in this region");
        await tab.Shows("#frontier", "The costs have not been worked out");
        await tab.Shows("#experiment", "No experiments yet");
        await tab.Shows("#reach", "No donor has come due yet");
        await tab.Shows("#need", "No slots or stock yet");
        await tab.Shows("#model", "Nothing to check it against yet");
        await Expect(tab[".figure"]).ToHaveTextAsync(["–", "–", "–", "–"]);

        var outage = new RouteFulfillOptions
        {
            Status = 503,
            Json = new { detail = "The database cannot be reached." },
        };
        await tab.Page.RouteAsync("**/metrics/calibration?*", route => route.FulfillAsync(outage));
        await tab["#earlier"].ClickAsync();
        await tab.Shows("#model", "The database cannot be reached.");
        await tab.Shows("#actions", "No notifications in this period");
        await tab.Page.UnrouteAllAsync();
        await tab["#model button"].ClickAsync();
        await tab.Shows("#model", "Nothing to check it against yet");

        await tab.Page.Context.SetOfflineAsync(true);
        await tab["#later"].ClickAsync();
        await tab.Shows("#trouble", "The service does not answer");
        await TestPostgres.Query<int>(database, "UPDATE api_keys SET revoked_at = now() WHERE role = 'viewer'");
        await tab.Page.Context.SetOfflineAsync(false);
        await tab.Shows("#key-error", "no longer works");
        await Expect(tab["#board"]).ToBeHiddenAsync();
        Assert.Empty(tab.FaultsButFailedRequests);
    }

    [Fact]
    public async Task Names_stay_text_and_a_run_is_followed_to_its_end()
    {
        const string markup = "<img src=x onerror=alert(1)>",
            region = "<b>a&b=c?#";
        var (api, longName) = (service.Api, $"São {new string('W', 400)}");
        await api.Put(
                $"/regions/{Uri.EscapeDataString(region)}",
                new { periodDays = 1, policy = new { name = "rand" } }
            )
            .Ok();
        await api.Put(
                "/recipients/east",
                new
                {
                    region,
                    name = markup,
                    latitude = 0,
                    longitude = 179.99,
                    priority = 100,
                }
            )
            .Ok();
        await api.Put(
                "/recipients/west",
                new
                {
                    region,
                    name = longName,
                    latitude = 0,
                    longitude = -179.99,
                    priority = 100,
                }
            )
            .Ok();
        await api.Put(
                "/donors/one",
                new
                {
                    region,
                    latitude = 0,
                    longitude = 180,
                    firstDay = Today,
                }
            )
            .Ok();
        await api.Put(
                "/recipients/drive",
                new
                {
                    region,
                    name = $"Drive {markup}",
                    kind = "event",
                    latitude = 0,
                    longitude = 179.99,
                }
            )
            .Ok();
        await api.Put("/recipients/drive/availability", new[] { new { date = Today.AddDays(3), slots = 30 } }).Ok();
        await api.Put($"/regions/{Uri.EscapeDataString(region)}/stock", new[] { new { bloodType = "O-", days = 2 } })
            .Ok();
        var stranded = Enumerable.Range(0, 12).Select(index => $"far{index},-5.02,30.01,{Today:O}\n");
        await api.Post(
                $"/donors/import?region={Uri.EscapeDataString(region)}",
                System.Text.Encoding.UTF8.GetBytes($"id,latitude,longitude,firstDay\n{string.Concat(stranded)}")
            )
            .Ok();
        object[] arms =
        [
            new
            {
                name = markup,
                share = 0.5,
                policy = new { name = "rand" },
            },
            new
            {
                name = "b",
                share = 0.5,
                policy = new { name = "max" },
            },
        ];
        await api.Put(
                $"/experiments/{Uri.EscapeDataString(markup)}",
                new
                {
                    region,
                    from = Today.AddDays(1),
                    to = Today.AddDays(9),
                    arms,
                }
            )
            .Ok();
        var run = (await api.MatchToday($"region={Uri.EscapeDataString(region)}")).Run;

        await using var tab = await chromium.Open($"{service.Url}/?region={Uri.EscapeDataString(region)}", width: 360);
        await ShowRunAs(tab, run, "running");
        await tab.SignIn("viewer-key");
        await tab.Shows("#run", "Planning the period");
        await Expect(tab["#run progress"]).ToHaveAttributeAsync("value", "0.25");
        await tab.Page.UnrouteAllAsync();
        await tab.Shows("#run", "Notified 1");

        await Expect(tab["#region"]).ToHaveValueAsync(region);
        await tab.Shows("#summary", "No target");
        await tab.Shows("#recipients", markup);
        await tab.Shows("#need", $"Drive {markup} 5 Mar 2026 0 0.0 of 30 – Not started");
        await tab.Shows("#need", "O− 2.0 3.00");
        await tab.Shows("#reach", "12 donors had no site in reach: 92%");
        await tab.Shows("#reach tbody", "−5.05, 30.05");
        await tab.Shows("#experiment", $"{markup} (control)");
        await Expect(tab["main img, main b"]).ToHaveCountAsync(0);
        Assert.False(await tab.ScrollsSideways());
        await tab["#search"].FillAsync("sao");
        await Expect(tab["#recipients tbody th"]).ToHaveTextAsync([longName]);

        await ShowRunAs(tab, run, "failed", markup);
        await api.Put(
                $"/regions/{Uri.EscapeDataString(region)}",
                new { periodDays = 1, policy = new { name = "priced" } }
            )
            .Ok();
        await tab.Page.ReloadAsync();
        await tab.Shows("#run", $"The run failed, and notified nobody. {markup}");
        await tab.Shows("#summary", "No target");

        var missed = await api.Get($"/metrics/fairness?region={Uri.EscapeDataString(region)}").Ok();
        (missed["target"]["proportionality"], missed["verdict"]) = (0.8, "missed");
        await tab.Page.RouteAsync("**/metrics/fairness?*", route =>
            route.FulfillAsync(new() { Body = missed.ToJsonString() })
        );
        await tab.Page.ReloadAsync();
        await tab.Shows("#summary", "Under the 0.80 target");

        await tab.Visit("Today");
        await tab.Shows("#regions li:first-child", region);
        await tab.Shows("#regions li:first-child", "O− is lowest, with 2.0 days of stock");
        await tab.Visit("Need");
        await tab.Shows("#calendar", $"Drive {markup}");
        await tab.Visit("Map");
        await tab.Press($"Drive {markup}");
        await tab.Shows(".leaflet-tooltip:not(.label)", $"Drive {markup}");
        await Expect(tab["main img, main b"]).ToHaveCountAsync(0);
        Assert.False(await tab.ScrollsSideways());
        Assert.Empty(tab.FaultsButFailedRequests);

        // The map's policy is in force by now.
        var refusal = await Assert.ThrowsAsync<PlaywrightException>(() =>
            tab.Page.EvaluateAsync("document.body.innerHTML = '<i>'")
        );
        Assert.Contains("TrustedHTML", refusal.Message);

        // Outside a sandbox the reader's clock counts, and by that the next day's run is long overdue.
        await api.SetDay(Today.AddDays(1));
        await tab.Page.RouteAsync("**/site.json", route => route.FulfillAsync(new() { Body = "{}" }));
        await tab.Page.GotoAsync(service.Url);
        await tab.Shows("#regions li:first-child", "Run is late");
    }

    // A real run of this size ends too soon to be seen.
    private static async Task ShowRunAs(Tab tab, JsonNode run, string status, string error = null)
    {
        var shown = run.DeepClone();
        (shown["status"], shown["stage"], shown["progress"], shown["error"]) = (status, "plan", 0.25, error);
        await tab.Page.RouteAsync("**/match/runs?*", route =>
            route.FulfillAsync(new() { Body = $$"""{"items": [{{shown}}], "next": null}""" })
        );
    }
}
