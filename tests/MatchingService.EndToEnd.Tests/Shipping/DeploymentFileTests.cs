using System.Text.RegularExpressions;
using MatchingService.Engine.Imports;

namespace MatchingService.EndToEnd.Tests.Shipping;

/// <summary>What can be checked without a container engine or a cluster.</summary>
public class DeploymentFileTests
{
    [Fact]
    public async Task The_dockerfile_is_valid_is_not_root_and_copies_what_the_build_reads()
    {
        Assert.Empty(await NpmTools.Run("dockerfile-utils", "lint", "Dockerfile"));
        Assert.Matches("^[1-9][0-9]*$", ShippedFiles.InDockerfile("^USER (.*)$"));

        var copied = Regex
            .Matches(ShippedFiles.Dockerfile, @"^COPY (?!--from)(.*) \S+$", RegexOptions.Multiline)
            .SelectMany(copy => copy.Groups[1].Value.Split(' '));
        var needed = Directory
            .GetFiles(Repository.Root, "Directory.*")
            .Select(Path.GetFileName)
            .Concat([".editorconfig", "global.json", "docs/third-party.md", "src/"]);
        Assert.Equal(needed.Order(), copied.Order());
        Assert.All(copied, path =>
            Assert.Contains($"!{path.TrimEnd('/')}", ShippedFiles.Read(".dockerignore").Split('\n'))
        );
    }

    [Fact]
    public async Task Compose_meets_its_schema_and_has_no_default_secret_no_public_port_and_no_missing_file()
    {
        await NpmTools.Run(
            "dclint",
            "docker-compose.yml",
            "--config",
            Path.Combine(NpmTools.Folder, "dclint.json"),
            "--max-warnings",
            "0"
        );

        var example = ShippedFiles.Read(".env.example").Split('\n');
        var services = ShippedFiles.Compose["services"].AsObject().Select(service => service.Value).ToList();
        var secrets = services
            .SelectMany(service => service["environment"]?.AsObject() ?? [])
            .Where(variable => Regex.IsMatch(variable.Key, "PASSWORD|Key"))
            .ToList();
        Assert.NotEmpty(secrets);
        Assert.All(secrets, secret =>
            Assert.Contains(Regex.Match((string)secret.Value, @"^\$\{(\w+):\?").Groups[1].Value + "=", example)
        );

        IEnumerable<string> All(string key) =>
            services.Where(service => service[key] is not null).SelectMany(service => service.Texts(key));
        Assert.All(All("ports"), port => Assert.StartsWith("127.0.0.1:", port));
        Assert.All(All("volumes").Where(volume => volume[0] == '.'), volume =>
            Assert.True(Path.Exists(Repository.PathOf(volume.Split(':')[0])), volume)
        );
    }

    [Fact]
    public async Task The_manifests_meet_the_schemas_of_kubernetes_and_name_this_version()
    {
        var kustomization = ShippedFiles.Yaml("deploy/kubernetes/kustomization.yaml");

        var kinds = await NpmTools.Run(
            "node",
            [
                Path.Combine(NpmTools.Folder, "check-manifests.js"),
                .. kustomization.Texts("resources").Select(file => $"deploy/kubernetes/{file}"),
            ]
        );

        Assert.Equal(["Job", "Deployment", "Service", "PodDisruptionBudget", "Deployment"], kinds.Split('\n'));
        Assert.Equal(
            typeof(Api.Host.Launch).Assembly.GetName().Version.ToString(3),
            kustomization["images"][0].Text("newTag")
        );
    }
}
