using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using MatchingService.Core;
using MatchingService.Storage.Records;
using YamlDotNet.RepresentationModel;

namespace MatchingService.Api.Tests.Access;

public class RoleTests
{
    // Written out from the roles' definitions, and not read from the code. The first rule that fits a route decides it.
    private static readonly (string Pattern, string Allowed)[] Rules =
    [
        ("^GET /health/", "none viewer pipeline admin"),
        ("^GET /models/(x/file|x/unscored|training-rows)$", "admin"),
        ("^GET /keys/self$", "viewer pipeline admin"),
        ("^GET /appeals", "viewer pipeline admin"),
        ("^(PUT|POST) /appeals", "pipeline admin"),
        ("^GET /(regions/x/(stock|holidays)|flows)$", "viewer pipeline admin"),
        ("^(PUT /regions/x/(stock|holidays)|POST /(stock|flows|holidays)/import)$", "pipeline admin"),
        (
            "^GET /(regions|recipients|match/runs|experiments)(/x)?$|^GET /(models|trainings|sandbox/clock)",
            "viewer pipeline admin"
        ),
        ("^GET /(metrics|experiments/x/report|regions/x/frontier)", "viewer admin"),
        (
            @"^\w+ /(match/today|notifications|follow-ups|feedback|bookings|donors|recipients|availability)",
            "pipeline admin"
        ),
        ("", "admin"),
    ];

    [Fact]
    public async Task Every_route_admits_exactly_its_roles()
    {
        await using var service = await TestService.Sandbox();
        var keys = new Dictionary<string, string> { ["none"] = null, ["wrong"] = "mk_wrong" };
        foreach (var role in Enum.GetValues<Role>())
        {
            keys[role.ToString().ToLowerInvariant()] = await service.NewKey(role);
            var scoped = await service
                .Api.Post("/keys", new { role = role.ToText(), regions = new[] { "default" } })
                .Ok();
            keys[$"scoped {role.ToText()}"] = scoped.Text("key");
        }

        var routes = DescribedRoutes()
            .Concat(["GET /metrics", "GET /hangfire", "GET /hangfire/jobs/enqueued", "GET /hangfire/recurring"])
            .Union(service.Routes().Select(route => route.Name).Where(name => name != "GET /hangfire/x"))
            .ToList();
        var faults = new List<string>();
        foreach (var (caller, key) in keys)
        {
            using var client = new ApiClient(service.Url, key);
            foreach (var route in routes)
            {
                var allowed = Rules
                    .First(rule => Regex.IsMatch(route, rule.Pattern))
                    .Allowed.Contains(caller == "wrong" ? "none" : caller.Split(' ')[^1]);
                if (caller.StartsWith("scoped", StringComparison.Ordinal))
                {
                    // RegionScopeTests shows that the routes with probes leak nothing. All others must be closed.
                    allowed &= ScopeProbes.Cover(route) || route.StartsWith("GET /health/", StringComparison.Ordinal);
                }

                var status = (int)
                    (
                        await client.Send(
                            HttpMethod.Parse(route.Split(' ')[0]),
                            route.Split(' ')[1] + "?unknown",
                            route.StartsWith("GET", StringComparison.Ordinal) ? null : "{}"
                        )
                    ).Status;
                if (allowed ? status is 401 or 403 or 405 : status != (caller is "none" or "wrong" ? 401 : 403))
                {
                    faults.Add($"{caller} {route}: {status}");
                }
            }
        }

        Assert.True(routes.Count > 45, $"Only {routes.Count} routes were found.");
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Fact]
    public async Task A_browser_reaches_the_job_dashboard_with_an_admin_key_as_its_password_and_nothing_else_that_way()
    {
        await using var service = await TestService.Sandbox();
        using var browser = new ApiClient(service.Url, key: null);

        Assert.Equal("Basic", (await browser.Get("/hangfire")).Response.Headers.WwwAuthenticate.Single().Scheme);
        Assert.Equal(HttpStatusCode.OK, (await browser.Get("/swagger/index.html")).Status);
        browser.Http.DefaultRequestHeaders.Authorization = new(
            "Basic",
            Convert.ToBase64String(Encoding.UTF8.GetBytes($"anyone:{TestService.AdminKey}"))
        );

        Assert.Contains("Recurring Jobs", (await browser.Get("/hangfire")).Text);
        await browser.Post("/match/today").Refused(HttpStatusCode.Unauthorized, "Bearer");
    }

    [Fact]
    public async Task A_key_past_its_rate_is_told_to_wait_and_other_keys_go_on()
    {
        await using var service = await TestService.Sandbox(("Matching:RequestsPerMinute", "3"));
        using var busy = new ApiClient(service.Url, await service.NewKey(Role.Viewer));

        var answers = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => busy.Get("/regions")));

        var refused = Assert.Single(answers, answer => answer.Status != HttpStatusCode.OK);
        await Task.FromResult(refused).Refused(HttpStatusCode.TooManyRequests, "limit");
        Assert.NotNull(refused.Response.Headers.RetryAfter);
        await service.Api.Get("/regions").Ok();
        await busy.Get("/health/ready").Ok();
    }

    private static IEnumerable<string> DescribedRoutes()
    {
        var yaml = new YamlStream();
        yaml.Load(new StringReader(File.ReadAllText(Repository.PathOf("openapi.yaml"))));
        return ((YamlMappingNode)yaml.Documents[0].RootNode["paths"]).Children.SelectMany(path =>
            ((YamlMappingNode)path.Value).Children.Keys.Select(method =>
                $"{method.ToString().ToUpperInvariant()} {path.Key.ToString().Replace("{id}", "x")}"
            )
        );
    }
}
