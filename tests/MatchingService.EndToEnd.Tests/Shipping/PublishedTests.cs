using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Npgsql;

namespace MatchingService.EndToEnd.Tests.Shipping;

/// <summary>The image's contents and the tool package. Both are made from the build that the other tests run, and leave it as it is.</summary>
public class PublishedTests
{
    private const string Listening = @"Listening on (http\S+)",
        Key = ServiceProcess.AdminKey;

    private static readonly string[] WithoutBuilding = ["--no-build", "--disable-build-servers"];

    [Fact]
    public async Task What_the_dockerfile_publishes_runs_as_the_manifests_and_compose_start_it()
    {
        using var scratch = new Scratch();
        var publish = ShippedFiles.InDockerfile("(dotnet publish .*)$").Replace("/app", scratch["app"]).Split(' ');
        await Tool.Run([.. publish, .. WithoutBuilding]);
        Assert.Contains("source=LICENSE,", ShippedFiles.Dockerfile);
        Assert.Contains("!LICENSE", ShippedFiles.Read(".dockerignore").Split('\n'));
        Assert.Empty(Notices.MissingFrom(scratch["app"]));
        var program = Path.Combine(
            scratch["app"],
            (string)JsonNode.Parse(ShippedFiles.InDockerfile("^ENTRYPOINT (.*)$"))[0]
        );
        var environment = ComposeEnvironment(
            new NpgsqlConnectionStringBuilder(await TestPostgres.NewDatabase(empty: true))
        );
        foreach (
            var setting in ShippedFiles
                .Yaml("deploy/kubernetes/kustomization.yaml")["configMapGenerator"][0]
                .Texts("literals")
        )
        {
            environment[setting.Split('=')[0]] = setting.Split('=')[1];
        }

        Tool Start(string[] arguments) => new("/", [program, .. arguments], environment);
        Assert.Contains("Applied", await Start(ShippedFiles.Container("migrate").Texts("args")).Succeeds());
        await using var api = Start(ShippedFiles.Container("api").Texts("args"));
        await using var worker = Start(ShippedFiles.Container("worker").Texts("args"));

        foreach (var (role, process) in new[] { ("api", api), ("worker", worker) })
        {
            var (container, url) = (ShippedFiles.Container(role), await process.Prints(Listening));
            Assert.Equal(container.Texts("args"), ShippedFiles.Compose["services"][role].Texts("command"));
            await Tool.Run([
                .. JsonNode
                    .Parse(ShippedFiles.InDockerfile(@"^HEALTHCHECK .* CMD (.*)$"))
                    .AsArray()
                    .Select(part => ((string)part).Replace("http://127.0.0.1:8080", url)),
            ]);
            using var kubelet = new ApiClient(url, null);
            foreach (var probe in new[] { "startupProbe", "livenessProbe", "readinessProbe" })
            {
                Assert.Equal(HttpStatusCode.OK, (await kubelet.Get(container[probe]["httpGet"].Text("path"))).Status);
            }
        }

        using var client = new ApiClient(await api.Prints(Listening), Key);
        await FirstDay.Match(client);
        await FirstDay.OpenPages(client);
    }

    [Fact]
    public async Task The_tool_package_installs_outside_the_checkout_and_runs_a_day_on_its_own_database()
    {
        using var scratch = new Scratch();
        await Tool.Run([
            "dotnet",
            "pack",
            "src/MatchingService.Api",
            "--output",
            scratch["packages"],
            $"-p:PublishDir={scratch["publish"]}/",
            .. WithoutBuilding,
        ]);
        Directory.Delete(scratch["publish"], recursive: true);
        await new Tool(
            scratch.Folder,
            ["dotnet", "tool", "install", "MatchingService", "--tool-path", "bin", "--source", scratch["packages"]]
        ).Succeeds();
        var installed = Path.GetDirectoryName(
            Assert.Single(Directory.GetFiles(scratch["bin"], "matching.dll", SearchOption.AllDirectories))
        );
        Assert.Empty(Notices.MissingFrom(installed));

        await using var service = new Tool(
            scratch.Folder,
            [scratch["bin/matching"], "serve", "--urls", "http://127.0.0.1:0", "--data-dir", "data"]
        );

        using var client = new ApiClient(await service.Prints(Listening), await service.Prints(@"once: (\S+)"));
        await FirstDay.Match(client);
        await FirstDay.OpenPages(client);

        // The check must be able to fail.
        File.WriteAllText(Path.Combine(installed, "libstranger.so.1"), "");
        File.Delete(Path.Combine(installed, "third-party/packages/Hangfire.Core/COPYING.LESSER"));
        Assert.Collection(
            Notices.MissingFrom(installed),
            missing => Assert.Contains("COPYING.LESSER", missing),
            missing => Assert.Contains("libstranger", missing)
        );
    }

    // The variables that Compose sets, pointed at the test's database.
    private static Dictionary<string, string> ComposeEnvironment(NpgsqlConnectionStringBuilder database)
    {
        var secrets = new Dictionary<string, string>
        {
            ["POSTGRES_PASSWORD"] = database.Password,
            ["MATCHING_ADMIN_KEY"] = Key,
        };
        var environment = ShippedFiles
            .Compose["services"]["api"]["environment"]
            .AsObject()
            .ToDictionary(
                variable => variable.Key,
                variable =>
                    Regex.Replace((string)variable.Value, @"\$\{(\w+).*\}", match => secrets[match.Groups[1].Value])
            );
        environment["ConnectionStrings__Matching"] = new NpgsqlConnectionStringBuilder(
            environment["ConnectionStrings__Matching"]
        )
        {
            Host = database.Host,
            Port = database.Port,
            Database = database.Database,
            Username = database.Username,
        }.ConnectionString;
        environment["ASPNETCORE_URLS"] = ShippedFiles
            .InDockerfile("ASPNETCORE_URLS=\"(.*)\"")
            .Replace("+:8080", "127.0.0.1:0");
        return environment;
    }
}
