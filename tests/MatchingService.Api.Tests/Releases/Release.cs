using System.IO.Compression;
using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Releases;

/// <summary>The record of one release, which <c>scripts/record-release.sh</c> made by running its program.</summary>
internal sealed record Release(string Name)
{
    private static readonly string Records = Repository.PathOf("tests/Releases");

    public static IReadOnlyList<string> Names { get; } =
    [.. Directory.GetDirectories(Records).Select(Path.GetFileName).Order(StringComparer.Ordinal)];

    /// <summary>The tests of the checkers make their bad changes to this one.</summary>
    public static Release First { get; } = new("47784d5");

    public string PathOf(string file) => Path.Combine(Records, Name, file);

    public string Text(string file)
    {
        using var bytes = File.OpenRead(PathOf(file));
        using var reader = new StreamReader(
            file.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(bytes, CompressionMode.Decompress) : bytes
        );
        return reader.ReadToEnd();
    }

    public string[] Lines(string file) => Text(file).Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public JsonNode Json(string file) => JsonNode.Parse(Text(file));
}
