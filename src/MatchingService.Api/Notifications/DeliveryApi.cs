using MatchingService.Api.Matching;
using MatchingService.Api.Regions;
using MatchingService.Api.Sandbox;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Notifications;

internal static class DeliveryApi
{
    /// <summary>Claim unsent notifications</summary>
    /// <remarks>
    /// Leases today's unsent notifications that no other caller holds. One that is not acked before its lease ends is
    /// offered again under the same id, until the region's day ends. An empty list means none is free now.
    /// </remarks>
    public static async Task<Results<Ok<Claim>, ValidationProblem>> ClaimNotifications(
        ClaimBody? body,
        MatchingDb db,
        ServiceClock clock
    )
    {
        body ??= new ClaimBody();
        var errors = new FieldErrors()
            .Range("limit", body.Limit, 1, FieldErrors.MaxBatchSize)
            .Range("leaseSeconds", body.LeaseSeconds, 1, 86_400);
        if (await errors.RegionAsync(db, body.Region) is { Any: true })
        {
            return errors.ToProblem();
        }

        var now = await clock.NowAsync();
        var until = now.AddSeconds(body.LeaseSeconds);
        var runs = await db
            .Runs.Where(run =>
                run.ExpiresAt > now
                && run.Sequence != null
                && run.Notified > 0
                && (body.Region == null || run.RegionId == body.Region)
            )
            .OrderBy(run => run.ExpiresAt)
            .ThenBy(run => run.Sequence)
            .Select(run => new { run.Id, run.Notified })
            .ToListAsync();
        return TypedResults.Ok(
            await db.InTransactionAsync(async () =>
            {
                await db.ReadInIndexOrderAsync();
                var claimed = new List<Guid>();
                foreach (var run in runs.TakeWhile(_ => claimed.Count < body.Limit))
                {
                    var last = RunIds.Notification(run.Id, run.Notified);
                    claimed.AddRange(
                        await db
                            .Database.SqlQuery<Guid>(
                                $"""
                                SELECT id FROM notifications
                                WHERE id > {run.Id} AND id <= {last} AND status = 'chosen' AND (leased_until IS NULL OR leased_until <= {now})
                                ORDER BY id LIMIT {body.Limit - claimed.Count} FOR UPDATE SKIP LOCKED
                                """
                            )
                            .ToListAsync()
                    );
                }

                var rows = db.Notifications.Where(row => claimed.Contains(row.Id));
                await rows.ExecuteUpdateAsync(set => set.SetProperty(row => row.LeasedUntil, until));
                return new Claim(await NotificationView.Of(rows.OrderBy(row => row.Id)).ToListAsync(), until);
            })
        );
    }

    /// <summary>Report notifications as sent or failed</summary>
    /// <remarks>
    /// <c>failed</c> means that the donor surely did not get it: it frees them from the K-day limit. <c>sent</c> is final,
    /// and is taken even after a failure or a cancellation, since it says what happened.
    /// </remarks>
    public static async Task<Results<Ok<AckResult>, NotFound<ProblemDetails>, ValidationProblem>> AckNotifications(
        Ack[] body,
        MatchingDb db
    )
    {
        if (new FieldErrors().Batch(body) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var ids = Array.ConvertAll(body, ack => ack.Id);
        if (await IssuedIds.FindUnknownAsync(db, ids) is { Count: > 0 } unknown)
        {
            return Problems.NotFound("notification", unknown.First());
        }

        Guid[] With(AckStatus status) => [.. body.Where(ack => ack.Status == status).Select(ack => ack.Id)];
        return TypedResults.Ok(
            await db.InTransactionAsync(async () =>
            {
                var stored = await IssuedIds.LockAsync(db, ids);
                var updated = await db.Database.ExecuteSqlAsync(
                    $"""
                    UPDATE notifications SET status = CASE WHEN id = ANY({With(
                        AckStatus.Sent
                    )}) THEN 'sent' ELSE 'failed' END
                    WHERE id = ANY({ids}) AND (status = 'chosen' OR (status <> 'sent' AND id = ANY({With(
                        AckStatus.Sent
                    )})))
                    """
                );
                var erased = ids.Count(id => !stored.ContainsKey(id));
                return new AckResult(updated, ids.Length - updated - erased, erased);
            })
        );
    }
}

/// <summary>How much to claim, and for how long.</summary>
/// <example>{"limit": 100, "leaseSeconds": 300}</example>
internal sealed record ClaimBody
{
    /// <summary>100 unless given, and at most 10,000.</summary>
    public int Limit { get; init; } = 100;

    /// <summary>300 unless given, and at most a day.</summary>
    public int LeaseSeconds { get; init; } = 300;

    /// <summary>Only this region's; all unless given.</summary>
    public string? Region { get; init; }
}

/// <summary>Notifications that are yours to send until the lease ends.</summary>
internal sealed record Claim(IReadOnlyList<NotificationView> Items, DateTimeOffset LeasedUntil);

/// <summary>What became of one notification.</summary>
internal sealed record Ack
{
    public required Guid Id { get; init; }

    public required AckStatus Status { get; init; }
}

/// <summary>Whether the donor got the notification.</summary>
internal enum AckStatus
{
    Sent,
    Failed,
}

/// <summary>What a batch of acks did.</summary>
/// <param name="Unchanged">Repeats, and failures of notifications that were already sent or cancelled.</param>
/// <param name="Erased">Notifications that erasure or retention has removed.</param>
internal sealed record AckResult(int Updated, int Unchanged, int Erased);
