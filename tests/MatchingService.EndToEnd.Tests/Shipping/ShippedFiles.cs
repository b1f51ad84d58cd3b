using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace MatchingService.EndToEnd.Tests.Shipping;

/// <summary>The deployment files, read so that tests run what those files say.</summary>
internal static class ShippedFiles
{
    /// <summary>With each instruction on one line.</summary>
    public static string Dockerfile { get; } = Read("Dockerfile").Replace("\\\n", "");

    public static JsonNode Compose => Yaml("docker-compose.yml");

    public static string Read(string path) => File.ReadAllText(Repository.PathOf(path));

    /// <summary>A file's first document, with its anchors resolved and every value as text.</summary>
    public static JsonNode Yaml(string path)
    {
        var parser = new MergingParser(new Parser(new StringReader(Read(path).Split("\n---\n")[0])));
        return JsonSerializer.SerializeToNode(new DeserializerBuilder().Build().Deserialize<object>(parser));
    }

    public static string InDockerfile(string pattern) =>
        Assert.Single(Regex.Matches(Dockerfile, pattern, RegexOptions.Multiline)).Groups[1].Value;

    public static JsonNode Container(string manifest) =>
        Yaml($"deploy/kubernetes/{manifest}.yaml")["spec"]["template"]["spec"].Items("containers").Single();

    public static string[] Texts(this JsonNode node, string name) => [.. node.Items(name).Select(item => (string)item)];
}
