using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MatchingService.EndToEnd.Tests.Shipping;

namespace MatchingService.EndToEnd.Tests.Monitoring;

[StartsEarly]
public class PrometheusTests
{
    private const string Awkward = "São \"Paulo\" \\ {a=\"b\"} 🩸";

    [Fact]
    public async Task Alerts_fire_when_they_should_and_not_otherwise() =>
        Assert.Contains(
            "SUCCESS",
            await Tool.Run(
                "promtool",
                "test",
                "rules",
                "tests/MatchingService.EndToEnd.Tests/Monitoring/alerts.test.yml"
            )
        );

    [Fact]
    public async Task Prometheus_scrapes_both_roles_and_the_alerts_the_dashboard_and_the_manual_fit_what_it_gets()
    {
        var database = ("ConnectionStrings__Matching", await TestPostgres.NewDatabase());
        await using var api = await ServiceProcess.Serve(["--sandbox", "--role", "api"], database);
        await using var worker = await ServiceProcess.Serve(
            ["--sandbox", "--role", "worker"],
            database,
            ("Matching__MaxPlanEdgeDays", "1")
        );
        await PlayHistory(api.Api);
        await using var keys = new ServiceProcess(["keys", "create", "--role", "viewer"], database);
        Assert.Equal(0, await keys.Exit());

        using var scratch = new Scratch();
        await File.WriteAllTextAsync(scratch["key"], keys.Output);
        await File.WriteAllTextAsync(scratch["alerts.yml"], ShippedFiles.Read("deploy/prometheus/alerts.yml"));
        await File.WriteAllTextAsync(
            scratch["prometheus.yml"],
            ShippedFiles
                .Read("deploy/prometheus/prometheus.yml")
                .Replace("api:8080", new Uri(api.Url).Authority)
                .Replace("worker:8080", new Uri(worker.Url).Authority)
                .Replace(
                    $"/run/secrets/{ShippedFiles.Compose["services"]["prometheus"].Texts("secrets").Single()}",
                    scratch["key"]
                )
                .Replace(": 1m", ": 2s")
        );
        await using var server = new Tool(
            scratch.Folder,
            [
                "prometheus",
                "--config.file=prometheus.yml",
                "--storage.tsdb.path=data",
                "--web.listen-address=127.0.0.1:0",
            ]
        );
        using var prometheus = new ApiClient(
            "http://" + await server.Prints(@"Listening on.*address=(127\.0\.0\.1:\d+)"),
            null
        );
        await server.Prints("Server is ready");
        async Task<List<JsonNode>> Query(string query) =>
            (await prometheus.Get($"/api/v1/query?query={Uri.EscapeDataString(query)}").Ok())["data"].Items("result");

        // Looking back, since a busy machine can miss a scrape that has only two seconds.
        await Wait.Until(async () => (await Query("count_over_time(matching_database_up[10m]) >= 2")).Count == 2);
        foreach (var query in DashboardQueries())
        {
            await Wait.Until(async () => (await Query(query)).Count > 0, what: query);
        }

        string[] expected =
        [
            "MatchingDriveWillNotFill floor",
            $"MatchingNoRunToday {Awkward}",
            "MatchingNoRunToday floor",
            $"MatchingSolverFallback {Awkward}",
            "MatchingStockHeadingUnderTarget floor",
        ];
        await Wait.Until(async () =>
            (await Query("ALERTS"))
                .Select(alert => $"{alert["metric"]["alertname"]} {alert["metric"]["region"]}")
                .ToHashSet()
                .SetEquals(expected)
        );

        var scraped = (await prometheus.Get("/api/v1/label/__name__/values").Ok())
            .Texts("data")
            .Where(name => name.StartsWith("matching_", StringComparison.Ordinal))
            .ToHashSet();
        Assert.Subset(scraped, MetricsIn("deploy/prometheus/alerts.yml"));
        Assert.Subset(scraped, MetricsIn("deploy/grafana/matching.json"));
        Assert.Equal(scraped.Order(), MetricsIn("docs/monitoring.md").Order());
    }

    // Two regions that ran nine days ago, one of them without a plan, and an empty default region.
    private static async Task PlayHistory(ApiClient api)
    {
        var start = new DateOnly(2026, 3, 2);
        await api.SetDay(start);
        foreach (var (index, (region, policy)) in new[] { (Awkward, "adaptmatch"), ("floor", "randmax") }.Index())
        {
            await api.Put(
                    $"/regions/{Uri.EscapeDataString(region)}",
                    new
                    {
                        k = 1,
                        visitDays = policy == "randmax" ? 10 : 1,
                        policy = new { name = policy },
                    }
                )
                .Ok();
            await api.Put(
                    $"/recipients/r{index}",
                    new
                    {
                        region,
                        priority = 20,
                        latitude = 10,
                        longitude = 10,
                    }
                )
                .Ok();
            await api.Put(
                    $"/donors/d{index}",
                    new
                    {
                        region,
                        latitude = 10,
                        longitude = 10,
                    }
                )
                .Ok();
        }

        // A drive that nobody can reach, on the day of the scrapes.
        await api.Put(
                "/recipients/drive",
                new
                {
                    region = "floor",
                    kind = "event",
                    latitude = 20,
                    longitude = 20,
                }
            )
            .Ok();
        await api.Put("/recipients/drive/availability", new[] { new { date = start.AddDays(9), slots = 10 } }).Ok();
        await api.MatchToday();
        await api.SetDay(start.AddDays(9));
        await api.Put("/regions/floor/stock", new[] { new { bloodType = "O-", days = 2 } }).Ok();
        var flows = Enumerable
            .Range(0, 9)
            .Select(day => new
            {
                date = start.AddDays(day),
                bloodType = "O-",
                issued = 5,
                collected = 4,
            });
        await api.Post("/flows/import?region=floor", flows).Ok();
    }

    private static IEnumerable<string> DashboardQueries() =>
        JsonNode
            .Parse(ShippedFiles.Read("deploy/grafana/matching.json"))
            .Items("panels")
            .SelectMany(panel => panel.Items("targets"))
            .Select(target =>
                target
                    .Text("expr")
                    .Replace("$region", ".+")
                    .Replace("$job", "matching")
                    .Replace("$__rate_interval", "10m")
            );

    private static HashSet<string> MetricsIn(string path) =>
        [.. Regex.Matches(ShippedFiles.Read(path), @"\bmatching_[a-z_]+").Select(match => match.Value)];
}
