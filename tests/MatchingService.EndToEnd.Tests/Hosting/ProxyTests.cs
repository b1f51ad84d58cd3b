using System.Collections.Concurrent;
using System.Net;
using System.Text;
using MatchingService.Api.Host;
using MatchingService.EndToEnd.Tests.Browser;

namespace MatchingService.EndToEnd.Tests.Hosting;

public sealed class ProxyTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const string Key = ServiceProcess.AdminKey;

    [Fact]
    public async Task The_API_and_every_page_work_under_a_prefix_behind_the_shipped_nginx_file_and_behind_a_bare_one()
    {
        await using var service = await ServiceProcess.Serve(
            ["--sandbox"],
            ("ConnectionStrings__Matching", await TestPostgres.NewDatabase()),
            ("Matching__PathBase", "/matching/")
        );
        await service.Api.SetDay(new DateOnly(2026, 3, 2));
        var example = await File.ReadAllTextAsync(Repository.PathOf("deploy/nginx/matching.conf"));
        await using var shipped = await Nginx.Start(example.Replace(Launch.DefaultUrls, service.Url));

        // This one strips the prefix, speaks HTTP/1.0, and sends the service's own address as the host.
        await using var bare = await Nginx.Start($"location /matching/ {{ proxy_pass {service.Url}/; }}");

        await TakesLargeFilesAndEscapedIds(shipped.Url);
        await ApiWorks(shipped.Url, "a");
        await ApiWorks(bare.Url, "b");
        await PagesWork(shipped.Url);
        await PagesWork(bare.Url);
        Assert.Equal(
            "/matching/",
            (await service.Api.Get("/matching")).Response.RequestMessage.RequestUri.AbsolutePath
        );
    }

    private static async Task TakesLargeFilesAndEscapedIds(string proxy)
    {
        using var api = new ApiClient(proxy, Key);
        var file = Encoding.UTF8.GetBytes($"id,latitude,longitude\nBB/12,18.5,73.85{new string('\n', 1_100_000)}");

        Assert.Equal(1, (await api.Post("/matching/donors/import", file).Ok()).Count("created"));
        Assert.Equal("BB/12", (await api.Post("/matching/donors/BB%2F12/opt-out").Ok()).Text("id"));
    }

    private static async Task ApiWorks(string proxy, string id)
    {
        using var api = new ApiClient(proxy, Key);
        var created = await api.Put($"/matching/donors/{id}", new { latitude = 18.5, longitude = 73.85 });

        Assert.Equal(HttpStatusCode.Created, created.Status);
        Assert.Equal($"/matching/donors/{id}", created.Response.Headers.Location.OriginalString);

        // With no body, curl sends no Content-Length.
        Assert.Contains(
            "\"optedIn\":false",
            await Tool.Run(
                "curl",
                "-sS",
                "--noproxy",
                "*",
                "-X",
                "POST",
                "-H",
                $"Authorization: Bearer {Key}",
                $"{proxy}/matching/donors/{id}/opt-out"
            )
        );
        Assert.Equal("completed", (await api.Post("/matching/match/today").Ok()).Items("runs")[0].Text("status"));
    }

    // Anything that a page asked for outside the prefix would get nginx's 404.
    private async Task PagesWork(string proxy)
    {
        await using var tab = await chromium.Open($"{proxy}/matching");
        var strays = new ConcurrentQueue<string>();
        tab.Page.Request += (_, request) =>
        {
            if (
                request.Url.StartsWith("http", StringComparison.Ordinal)
                && !request.Url.StartsWith($"{proxy}/matching/", StringComparison.Ordinal)
            )
            {
                strays.Enqueue(request.Url);
            }
        };
        await tab.SignIn(Key);
        await tab.Loaded();

        await tab["header nav a"].ClickAsync();
        var operation = tab["[id$='-GetReadiness']"];
        await operation.Locator(".opblock-summary-control").ClickAsync();
        await operation.Locator(".try-out__btn").ClickAsync();
        await operation.Locator("button.execute").ClickAsync();
        await tab.Shows(".live-responses-table", "\"ready\"");

        await tab.Page.SetExtraHTTPHeadersAsync([new("Authorization", $"Bearer {Key}")]);
        await tab.Page.GotoAsync($"{proxy}/matching/hangfire");
        await tab["a[href$='/servers']"].ClickAsync();
        await tab.Shows("table", "daily, default");
        Assert.Equal(
            "/matching/",
            await tab.Page.GetByText("Back to site").Locator("xpath=ancestor-or-self::a").GetAttributeAsync("href")
        );

        Assert.Empty(strays);
        Assert.Empty(tab.FaultsButFailedRequests);
    }
}
