using MatchingService.Storage;

namespace MatchingService.Engine.Webhooks;

/// <param name="TurnedOff">The webhooks that the service has turned off.</param>
/// <param name="WaitSeconds">How long the oldest undelivered event of a webhook that is on has waited; 0 for none.</param>
internal sealed record WebhookFigures(int TurnedOff, double WaitSeconds)
{
    public static async Task<WebhookFigures> ReadAsync(MatchingDb db, CancellationToken cancellation)
    {
        var oldest = await db
            .WebhookEvents.Where(one =>
                one.NextAttemptAt != null && db.Webhooks.Any(hook => hook.Id == one.WebhookId && hook.Enabled)
            )
            .MinAsync(one => (DateTimeOffset?)one.StoredAt, cancellation);
        return new(
            await db.Webhooks.CountAsync(hook => hook.DisabledReason != null, cancellation),
            Math.Max(0, (DateTimeOffset.UtcNow - oldest)?.TotalSeconds ?? 0)
        );
    }
}
