namespace MatchingService.Storage;

/// <summary>
/// The time that the rules go by: the real one, or a sandbox's own. SQL reads it as <c>matching_now()</c>.
/// </summary>
internal sealed class ServiceClock(MatchingDb db, bool isSandbox)
{
    public bool IsSandbox => isSandbox;

    public async ValueTask<DateTimeOffset> NowAsync(CancellationToken cancellation = default) =>
        isSandbox
            ? await db.Installation.Select(row => row.SandboxNow!.Value).SingleAsync(cancellation)
            : DateTimeOffset.UtcNow;
}
