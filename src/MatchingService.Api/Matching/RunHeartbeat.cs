namespace MatchingService.Api.Matching;

/// <summary>Writes a run's progress every second on a connection of its own, which also tells the watchdog that it is alive.</summary>
internal sealed class RunHeartbeat : IAsyncDisposable
{
    private readonly PeriodicTimer timer = new(TimeSpan.FromSeconds(1));
    private readonly Task beating;

    public RunHeartbeat(IServiceScopeFactory scopes, Guid runId, RunProgress progress) =>
        beating = BeatAsync(scopes, runId, progress);

    public async ValueTask DisposeAsync()
    {
        timer.Dispose();
        await beating;
    }

    private async Task BeatAsync(IServiceScopeFactory scopes, Guid runId, RunProgress progress)
    {
        while (await timer.WaitForNextTickAsync())
        {
            try
            {
                await using var scope = scopes.CreateAsyncScope();
                await scope
                    .ServiceProvider.GetRequiredService<MatchingDb>()
                    .Database.ExecuteSqlAsync(
                        $"""
                        UPDATE runs SET heartbeat_at = now(), stage = {EnumText.Format(
                            progress.Stage
                        )}, progress = {progress.Fraction}
                        WHERE id = {runId} AND status = 'running'
                        """
                    );
            }
            catch (Exception exception) when (DatabaseFaults.IsOutage(exception))
            {
                // The run meets the same outage and reports it. A missed beat only queues a job that finds the lock taken.
            }
        }
    }
}
