using System.Net;
using MatchingService.Api.Access;
using MatchingService.Api.Host;

namespace MatchingService.EndToEnd.Tests.Hosting;

public class ProxyPrivacyTests
{
    [Fact]
    public async Task The_word_demo_opens_nothing_through_nginx_and_the_shipped_file_logs_no_donor()
    {
        var settings = new Dictionary<string, string>
        {
            ["ConnectionStrings:Matching"] = await TestPostgres.NewDatabase(),
            ["Matching:AdminKey"] = ServiceProcess.AdminKey,
            ["Matching:PathBase"] = "/matching",
            ["Serilog:MinimumLevel:Default"] = "Error",
        };
        var launch = new Launch
        {
            Urls = "http://127.0.0.1:0",
            Role = ProcessRole.Api,
            Overrides = settings,
            Demo = new DemoKey(ServiceProcess.AdminKey),
        };
        await using var demo = await RunningService.StartAsync(launch, TextWriter.Null);
        var url = demo.App.Urls.Single();
        var shipped = await File.ReadAllTextAsync(Repository.PathOf("deploy/nginx/matching.conf"));
        var (log, down) = (Path.GetTempFileName(), $"http://127.0.0.1:{LoopbackPort.Free()}");
        await using var nginx = await Nginx.Start(
            $$"""
            error_log {{log}};
            {{shipped.Replace(Launch.DefaultUrls, url)}}
            {{shipped.Replace(Launch.DefaultUrls, down).Replace("location /matching/", "location /down/")}}
            location /bare/ { proxy_pass {{url}}/; }
            location /named/ { proxy_pass {{url}}/; proxy_http_version 1.1; proxy_set_header Host $host; }
            location /talkative/ { proxy_pass {{down}}; }
            """
        );

        using var direct = new ApiClient(url, DemoKey.Word);
        await direct.Get("/regions").Ok();
        direct.Http.DefaultRequestHeaders.ConnectionClose = OperatingSystem.IsLinux();
        await direct.Get("/regions").Ok();
        if (Environment.IsPrivilegedProcess)
        {
            // As a worker of nginx asks in HTTP/1.1 when it is told to add no header.
            const string AsNobody = """
                setpriv --reuid=65534 curl -sS --noproxy '*' -H 'Connection: close' -H 'Authorization: Bearer demo' "$1"
                """;
            Assert.Contains("\"status\":401", await Tool.Bash(AsNobody, $"{url}/regions"));
        }

        using var proxied = new ApiClient(nginx.Url, DemoKey.Word);
        proxied.Http.DefaultRequestHeaders.Host = new Uri(url).Authority;
        foreach (var prefix in new[] { "matching", "bare", "named" })
        {
            Assert.Equal(HttpStatusCode.Unauthorized, (await proxied.Get($"/{prefix}/regions")).Status);
            Assert.Null((await proxied.Get($"/{prefix}/dashboard/site.json").Ok())["key"]);
        }

        Assert.Equal(HttpStatusCode.BadGateway, (await proxied.Get("/down/donors/hidden-7")).Status);
        await proxied.Get("/talkative/donors/shown-7");
        var logged = await File.ReadAllTextAsync(log);
        File.Delete(log);
        Assert.Contains("shown-7", logged);
        Assert.DoesNotContain("hidden-7", logged);
    }
}
