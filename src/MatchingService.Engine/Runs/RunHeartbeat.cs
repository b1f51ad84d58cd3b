using MatchingService.Core;
using MatchingService.Storage;

namespace MatchingService.Engine.Runs;

/// <summary>
/// Writes a run's progress every second on a connection of its own, which also tells the watchdog that it is alive.
/// </summary>
internal sealed class RunHeartbeat : IAsyncDisposable
{
    private readonly PeriodicTimer timer = new(TimeSpan.FromSeconds(1));
    private readonly Task beating;

    public RunHeartbeat(Database database, Guid runId, RunProgress progress) =>
        beating = BeatAsync(database, runId, progress);

    public async ValueTask DisposeAsync()
    {
        timer.Dispose();
        await beating;
    }

    private async Task BeatAsync(Database database, Guid runId, RunProgress progress)
    {
        while (await timer.WaitForNextTickAsync())
        {
            try
            {
                await using var db = database.NewContext();
                await db.Database.ExecuteSqlAsync(
                    $"""
                        UPDATE runs SET heartbeat_at = now(), stage = {EnumText.ToText(
                            progress.Stage
                        )}, progress = {progress.Fraction}
                        WHERE id = {runId} AND status = 'running'
                        """
                );
            }
            catch (Exception exception) when (DatabaseFaults.IsOutage(exception))
            {
                // The run meets the same outage and reports it. A missed beat only queues a job that finds the lock
                // taken.
            }
        }
    }
}
