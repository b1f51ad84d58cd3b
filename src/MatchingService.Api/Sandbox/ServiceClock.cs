using MatchingService.Api.Hosting;

namespace MatchingService.Api.Sandbox;

/// <summary>The time that the rules go by: the real one, or a sandbox's own. SQL reads it as <c>matching_now()</c>.</summary>
internal sealed class ServiceClock(MatchingDb db, Launch launch)
{
    public async ValueTask<DateTimeOffset> NowAsync(CancellationToken cancellation = default) =>
        launch.Sandbox
            ? await db.Installation.Select(row => row.SandboxNow!.Value).SingleAsync(cancellation)
            : DateTimeOffset.UtcNow;
}
