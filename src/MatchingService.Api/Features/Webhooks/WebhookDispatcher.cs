using MatchingService.Engine.Webhooks;
using MatchingService.Storage;

namespace MatchingService.Api.Features.Webhooks;

/// <summary>
/// Delivers stored events. Every worker runs one. Each webhook has its own loop, which holds neither a job's worker nor
/// a database connection while it waits, so a slow receiver delays only its own events.
/// </summary>
internal sealed partial class WebhookDispatcher(
    Database database,
    WebhookSender sender,
    ILogger<WebhookDispatcher> logger
) : BackgroundService
{
    private const int TicksBetweenCleanUps = 3_600;

    private readonly Dictionary<string, Task> loops = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        try
        {
            var wasFailing = false;
            for (var tick = 1L; await timer.WaitForNextTickAsync(stoppingToken); tick++)
            {
                try
                {
                    await TickAsync(tick, stoppingToken);
                    wasFailing = false;
                }
                catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
                {
                    if (!wasFailing)
                    {
                        LogPaused(exception.GetBaseException().Message);
                    }

                    wasFailing = true;
                }
            }
        }
        finally
        {
            await Task.WhenAll(loops.Values);
        }
    }

    private async Task TickAsync(long tick, CancellationToken stopping)
    {
        await using var db = database.NewContext();
        foreach (var id in await WebhookOutbox.WebhooksDueAsync(db, stopping))
        {
            if (loops.GetValueOrDefault(id) is null or { IsCompleted: true })
            {
                loops[id] = DeliverAllAsync(id, stopping);
            }
        }

        if (tick % TicksBetweenCleanUps == 0)
        {
            await WebhookOutbox.RemoveOldAsync(db, stopping);
        }
    }

    private async Task DeliverAllAsync(string webhookId, CancellationToken stopping)
    {
        try
        {
            await using var db = database.NewContext();
            while (await WebhookOutbox.LeaseNextAsync(db, webhookId, stopping) is { } leased)
            {
                await WebhookOutbox.RecordAsync(db, leased, await sender.SendAsync(leased, stopping));
                db.ChangeTracker.Clear();
            }
        }
        catch (Exception exception)
        {
            // The event is due again when its lease ends.
            if (!stopping.IsCancellationRequested)
            {
                LogPaused(exception.GetBaseException().Message);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Webhooks will be delivered later: {Cause}")]
    private partial void LogPaused(string cause);
}
