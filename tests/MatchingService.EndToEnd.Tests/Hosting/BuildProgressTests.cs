namespace MatchingService.EndToEnd.Tests.Hosting;

/// <summary>The build step of <c>./run</c>, with a stand-in for a slow <c>dotnet</c>.</summary>
public class BuildProgressTests
{
    [Fact]
    public async Task A_slow_build_reports_what_is_built_and_ends_with_the_script()
    {
        const string Script = """
            source scripts/setup.sh
            dotnet() { echo "  MatchingService.Core -> Core.dll"; echo "compiler $BASHPID" >&3; exec sleep 600; }
            build project 3>&1
            """;
        await using var run = new Tool(Repository.Root, ["bash", "-euo", "pipefail", "-c", Script]);
        var compiler = await run.Prints(@"compiler (\d+)");

        Assert.Equal("Core", await run.Prints(@"\d+ s, built: (\w+)"));
        Assert.Equal(143, await run.Stop());
        Assert.Equal("", await Tool.Bash($"ps -o stat= -p {compiler} | grep -v Z || true"));
    }
}
