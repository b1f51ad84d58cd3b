using MatchingService.EndToEnd.Tests;

[assembly: AssemblyFixture(typeof(TestPostgres))]
[assembly: AssemblyFixture(typeof(ShortLivedPrograms))]

// Many of these wait for a lease, a recovery or the demo's one fill, so more run at once than there are cores.
[assembly: Xunit.v3.Parallelization(MaxThreads = 4)]

namespace MatchingService.EndToEnd.Tests;

/// <summary>
/// Most programs that these tests start end soon after their first requests. So .NET optimises their hot code only
/// after a second (3E8 ms, in hexadecimal) in which they have met no new code.
/// </summary>
internal sealed class ShortLivedPrograms
{
    public ShortLivedPrograms() => Environment.SetEnvironmentVariable("DOTNET_TC_CallCountingDelayMs", "3E8");
}
