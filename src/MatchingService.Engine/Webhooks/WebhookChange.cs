using System.Security.Cryptography;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Webhooks;

/// <summary>Makes, changes and removes webhooks, each with its audit entry.</summary>
internal static class WebhookChange
{
    private const int SecretBytes = 32;

    /// <summary>In the caller's transaction.</summary>
    /// <param name="stored">What <see cref="LockAsync"/> gave.</param>
    /// <param name="secret">Null keeps the stored one, and gives a new webhook a random one.</param>
    public static async Task<Webhook> PutAsync(
        MatchingDb db,
        string id,
        Webhook? stored,
        string url,
        string[] events,
        byte[]? secret,
        bool enabled
    )
    {
        var before = stored is null ? null : Audited(stored);
        var hook = stored
            ?? db.Add(
                new Webhook
                {
                    Id = id,
                    Url = url,
                    Events = events,
                    Secret = RandomNumberGenerator.GetBytes(SecretBytes),
                    CreatedAt = DateTimeOffset.UtcNow,
                }
            ).Entity;
        var hasNewSecret = stored is not null && secret is not null && !secret.SequenceEqual(hook.Secret);
        var hasNewUrl = hook.Url != url;
        if (enabled && (hasNewSecret || hasNewUrl || !hook.Enabled))
        {
            hook.PausedUntil = null;
            await db.Database.ExecuteSqlAsync(
                $"""
                UPDATE webhook_events SET next_attempt_at = now(), failures = 0
                WHERE webhook_id = {id} AND next_attempt_at IS NOT NULL
                """
            );
        }

        hook.Url = url;
        hook.Events = events;
        hook.Secret = secret ?? hook.Secret;
        hook.Enabled = enabled;
        hook.DisabledReason = enabled ? null : hook.DisabledReason;
        db.AuditChange(
            "webhook",
            TargetOf(id),
            before,
            Audited(hook) with
            {
                UrlChanged = hasNewUrl,
                SecretChanged = hasNewSecret,
            }
        );
        await db.SaveChangesAsync();
        await DropUnwantedAsync(db, id);
        return hook;
    }

    public static Task DeleteAsync(MatchingDb db, string id) =>
        db.InTransactionAsync(async () =>
        {
            var stored = await LockAsync(db, id);
            db.AuditChange("webhook", TargetOf(id), stored is null ? null : Audited(stored), after: null);
            return await db.Webhooks.Where(hook => hook.Id == id).ExecuteDeleteAsync();
        });

    /// <summary>Removes the undelivered events of the types that the webhook no longer has.</summary>
    public static Task DropUnwantedAsync(MatchingDb db, string id) =>
        db.Database.ExecuteSqlAsync(
            $"""
            DELETE FROM webhook_events USING webhooks hook
            WHERE hook.id = {id} AND webhook_id = hook.id AND next_attempt_at IS NOT NULL AND type <> ALL(hook.events)
            """
        );

    /// <summary>In the caller's transaction, which holds the webhook's lock.</summary>
    public static void TurnOff(MatchingDb db, Webhook hook, string reason)
    {
        var before = Audited(hook);
        hook.Enabled = false;
        hook.DisabledReason = reason;
        db.AuditChange("webhook", TargetOf(hook.Id), before, Audited(hook));
    }

    /// <summary>This lock does not wait for transactions that are storing events, and they do not wait for it.</summary>
    public static Task<Webhook?> LockAsync(MatchingDb db, string id) =>
        db.Webhooks.FromSql($"SELECT * FROM webhooks WHERE id = {id} FOR NO KEY UPDATE").SingleOrDefaultAsync();

    private static string TargetOf(string id) => $"webhooks/{id}";

    // Many receivers carry a token in their path or query, so the trail has only the host.
    private static AuditedWebhook Audited(Webhook hook) =>
        new(new Uri(hook.Url).Authority, hook.Events, hook.Enabled, hook.DisabledReason);

    private sealed record AuditedWebhook(string Host, string[] Events, bool Enabled, string? DisabledReason)
    {
        public bool UrlChanged { get; init; }

        public bool SecretChanged { get; init; }
    }
}
