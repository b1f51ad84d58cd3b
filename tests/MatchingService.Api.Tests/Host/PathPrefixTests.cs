using MatchingService.Core;

namespace MatchingService.Api.Tests.Host;

public class PathPrefixTests
{
    [Theory]
    [InlineData("matching", "must be a path")]
    [InlineData("https://example.org/matching", "must be a path")]
    [InlineData("/a/../b", "must be a path")]
    [InlineData("/match", "must not start with /match")]
    public async Task A_prefix_that_is_no_path_or_hides_a_route_stops_the_start(string prefix, string cause)
    {
        var refusal = await Assert.ThrowsAsync<BadInputException>(() =>
            TestService.Sandbox(("Matching:PathBase", prefix))
        );

        Assert.Contains("Matching__PathBase", refusal.Message);
        Assert.Contains(cause, refusal.Message);
    }
}
