using MatchingService.EndToEnd.Tests.Shipping;

namespace MatchingService.EndToEnd.Tests.Browser;

/// <summary>Each tool must succeed, and must show that it read the scripts.</summary>
public sealed class ScriptTests
{
    private static readonly string Root = Repository.PathOf("src/MatchingService.Api/wwwroot");

    private static readonly string[] Scripts =
    [
        .. Directory
            .EnumerateFiles(Root, "*.js", SearchOption.AllDirectories)
            .Where(file => Path.GetFileName(Path.GetDirectoryName(file)) != "vendor"),
    ];

    [Fact]
    public async Task The_consoles_scripts_are_formatted_and_pass_the_linter()
    {
        var settings = Repository.PathOf("biome.json");

        var output = await NpmTools.Run(
            "biome",
            ["ci", "--error-on-warnings", "--colors=off", $"--config-path={settings}", .. Scripts]
        );

        Assert.Contains($"Checked {Scripts.Length} files", output);
    }

    [Fact]
    public async Task The_consoles_scripts_pass_a_strict_type_check_against_the_description_and_all_are_in_use()
    {
        var settings = Repository.PathOf("tests/MatchingService.EndToEnd.Tests/Browser/tsconfig.json");
        await NpmTools.Run(
            "openapi-typescript",
            "openapi.yaml",
            "--output",
            Path.Combine(NpmTools.Folder, "obj", "openapi.d.ts")
        );

        var output = await NpmTools.Run("tsc", "--project", settings, "--listFiles");

        Assert.All(Scripts, script => Assert.Contains(script, output));
    }
}
