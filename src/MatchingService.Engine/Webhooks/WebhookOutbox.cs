using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Webhooks;

/// <summary>
/// Hands out the events that are due, each to one sender at a time. One whose sender dies is due again when its lease
/// ends. All times are the database's, so replicas need not agree on theirs.
/// </summary>
internal static class WebhookOutbox
{
    public const int KeptDays = 30;

    /// <summary>Longer than an attempt may take.</summary>
    private static readonly TimeSpan Lease = RetrySchedule.Timeout + TimeSpan.FromSeconds(5);

    public static Task<List<string>> WebhooksDueAsync(MatchingDb db, CancellationToken cancellation) =>
        Listening(db)
            .Where(hook =>
                db.WebhookEvents.Any(one => one.WebhookId == hook.Id && one.NextAttemptAt <= DateTimeOffset.UtcNow)
            )
            .Select(hook => hook.Id)
            .ToListAsync(cancellation);

    /// <returns>Null where the webhook has nothing due, is off or paused, or is gone.</returns>
    public static async Task<LeasedEvent?> LeaseNextAsync(
        MatchingDb db,
        string webhookId,
        CancellationToken cancellation
    )
    {
        var hook = await Listening(db).AsNoTracking().SingleOrDefaultAsync(one => one.Id == webhookId, cancellation);
        if (hook is null)
        {
            return null;
        }

        var leased = await db
            .WebhookEvents.FromSql(
                $"""
                UPDATE webhook_events SET next_attempt_at = now() + {Lease} WHERE id = (
                    SELECT id FROM webhook_events WHERE webhook_id = {webhookId} AND next_attempt_at <= now()
                    ORDER BY next_attempt_at LIMIT 1 FOR UPDATE SKIP LOCKED)
                RETURNING *
                """
            )
            .AsNoTracking()
            .ToListAsync(cancellation);
        if (leased is not [var next])
        {
            return null;
        }

        if (hook.Events.Contains(next.Type))
        {
            return new LeasedEvent(hook, next);
        }

        // Its cause committed while its type was being removed.
        await WebhookChange.DropUnwantedAsync(db, webhookId);
        return await LeaseNextAsync(db, webhookId, cancellation);
    }

    public static Task RecordAsync(MatchingDb db, LeasedEvent leased, AttemptResult result) =>
        db.InTransactionAsync(async () =>
        {
            var (hook, sent) = leased;
            var stored = await WebhookChange.LockAsync(db, hook.Id);
            var attempt = sent.Failures + 1;
            if (stored is null)
            {
                return false;
            }

            db.Add(
                new WebhookAttempt
                {
                    WebhookId = hook.Id,
                    EventId = sent.Id,
                    Type = sent.Type,
                    Number = attempt,
                    At = DateTimeOffset.UtcNow - result.Duration,
                    StatusCode = result.StatusCode,
                    Error = result.Error,
                    Seconds = Math.Round(result.Duration.TotalSeconds, 3),
                }
            );

            // A failure at an address that the webhook has since left says nothing about its new one.
            if (result.Error is not null && stored.Url != hook.Url)
            {
                return true;
            }

            if (RetrySchedule.PauseAfter(attempt, result) is { } pause)
            {
                await db.Database.ExecuteSqlAsync(
                    $"UPDATE webhooks SET paused_until = greatest(paused_until, now() + {pause}) WHERE id = {hook.Id}"
                );
            }

            var wait = result.Error is null ? (TimeSpan?)null : RetrySchedule.WaitAfter(attempt, result.RetryAfter);
            var isStillWanted =
                await db.Database.ExecuteSqlAsync(
                    $"""
                UPDATE webhook_events SET next_attempt_at = now() + {wait}::interval, failures = {(
                    wait is null ? sent.Failures : attempt
                )}
                WHERE id = {sent.Id} AND next_attempt_at IS NOT NULL
                """
                ) > 0;
            if (stored.Enabled && isStillWanted && RetrySchedule.WhyTurnOff(attempt, result) is { } reason)
            {
                WebhookChange.TurnOff(db, stored, reason);
            }

            return true;
        });

    /// <summary>Removes old attempts, and old events that are delivered or whose webhook is off.</summary>
    public static async Task RemoveOldAsync(MatchingDb db, CancellationToken cancellation)
    {
        var keptFrom = DateTimeOffset.UtcNow.AddDays(-KeptDays);
        await db.WebhookAttempts.Where(attempt => attempt.At < keptFrom).ExecuteDeleteAsync(cancellation);
        await db
            .WebhookEvents.Where(one =>
                one.StoredAt < keptFrom
                && (one.NextAttemptAt == null || db.Webhooks.Any(hook => hook.Id == one.WebhookId && !hook.Enabled))
            )
            .ExecuteDeleteAsync(cancellation);
    }

    private static IQueryable<Webhook> Listening(MatchingDb db) =>
        db.Webhooks.Where(hook =>
            hook.Enabled && (hook.PausedUntil == null || hook.PausedUntil <= DateTimeOffset.UtcNow)
        );
}

/// <summary>An event that one sender holds, with the webhook as it was when the lease began.</summary>
internal sealed record LeasedEvent(Webhook Webhook, WebhookEvent Event);

/// <param name="Error">Null where the receiver took the event.</param>
/// <param name="RetryAfter">The wait that the receiver asked for.</param>
internal sealed record AttemptResult(int? StatusCode, string? Error, TimeSpan? RetryAfter = null)
{
    public TimeSpan Duration { get; init; }
}
