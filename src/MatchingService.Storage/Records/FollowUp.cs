namespace MatchingService.Storage.Records;

/// <summary>
/// A message that follows from a booking or an invitation. The routines in <c>Schema/FollowUps</c> make and cancel
/// them. Every writer holds <see cref="AdvisoryLock.FollowUps"/>.
/// </summary>
internal sealed class FollowUp
{
    public Guid Id { get; init; }

    /// <summary>Its place in the order in which follow-ups became visible. One that comes back gets a new place.</summary>
    public long Number { get; init; }

    public FollowUpKind Kind { get; init; }

    /// <summary>The recipient's.</summary>
    public required string RegionId { get; init; }
    public required string DonorId { get; init; }
    public required string RecipientId { get; init; }
    public DateOnly VisitDate { get; init; }

    /// <summary>Both are set for a move, and neither otherwise.</summary>
    public string? MovedToRecipientId { get; init; }
    public DateOnly? MovedToDate { get; init; }

    /// <summary>As it was when a sender first claimed it, and until then when it was made.</summary>
    public required Wording Wording { get; init; }
    public Wording? MovedToWording { get; init; }

    /// <summary><c>cancelled</c> once it has lapsed.</summary>
    public NotificationStatus Status { get; init; }
    public DateTimeOffset MadeAt { get; init; }

    /// <summary>When webhooks were told of it. Null while it waits for the region's hours.</summary>
    public DateTimeOffset? ReadyAt { get; init; }

    /// <summary>The end of its latest lease; null where it was never claimed.</summary>
    public DateTimeOffset? LeasedUntil { get; init; }

    /// <summary>While its date is open again: all that had told the donor of that date when it reopened.</summary>
    public string[]? ToldWhenReopened { get; init; }

    /// <summary>Its date reopened and the donor was told of it anew, so they no longer believe this message.</summary>
    public bool IsOutdated { get; init; }
}

/// <summary>What a follow-up tells the donor.</summary>
internal enum FollowUpKind
{
    Cancelled,
    Moved,
    Reminder,
    Missed,
}
