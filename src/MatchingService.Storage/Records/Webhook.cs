using System.ComponentModel.DataAnnotations.Schema;

namespace MatchingService.Storage.Records;

/// <summary>An address that is told of events. Triggers store a <see cref="WebhookEvent"/> for each.</summary>
internal sealed class Webhook
{
    public const int MaxUrlLength = 2_000;

    public static IReadOnlyList<string> EventTypes { get; } =
    [
        "run.completed",
        "run.failed",
        "appeal.matched",
        "notifications.cancelled",
        "model.activated",
        "follow-ups.ready",
        "sending.opened",
    ];

    public required string Id { get; init; }

    public required string Url { get; set; }

    public required string[] Events { get; set; }

    /// <summary>Stored as it is, since each signature needs it.</summary>
    public required byte[] Secret { get; set; }

    /// <summary>While it is off, nothing is stored for it or sent to it.</summary>
    public bool Enabled { get; set; }

    /// <summary>Why the service turned it off; null where it is on, or an admin did.</summary>
    public string? DisabledReason { get; set; }

    /// <summary>The receiver has asked for no request at all before this.</summary>
    public DateTimeOffset? PausedUntil { get; set; }

    public DateTimeOffset CreatedAt { get; init; }
}

/// <summary>One event for one webhook, stored in the transaction that caused it.</summary>
internal sealed class WebhookEvent
{
    /// <summary>The same in every attempt, so that a receiver can drop repeats.</summary>
    public Guid Id { get; init; }

    public required string WebhookId { get; init; }

    public required string Type { get; init; }

    /// <summary>By the service's clock. The other times here are real.</summary>
    public DateTimeOffset OccurredAt { get; init; }

    [Column(TypeName = "jsonb")]
    public required string Data { get; init; }

    public DateTimeOffset StoredAt { get; init; }

    /// <summary>The attempts that have failed since it was stored, or since its webhook was last mended.</summary>
    public int Failures { get; init; }

    /// <summary>Null once it is delivered. While it is being sent, this is the end of the sender's lease.</summary>
    public DateTimeOffset? NextAttemptAt { get; init; }
}

/// <summary>One attempt to deliver an event.</summary>
internal sealed class WebhookAttempt
{
    public long Id { get; init; }

    public required string WebhookId { get; init; }

    public Guid EventId { get; init; }

    public required string Type { get; init; }

    /// <summary>From 1.</summary>
    public int Number { get; init; }

    public DateTimeOffset At { get; init; }

    /// <summary>Null where no answer came.</summary>
    public int? StatusCode { get; init; }

    /// <summary>Null where it was delivered.</summary>
    public string? Error { get; init; }

    public double Seconds { get; init; }
}
