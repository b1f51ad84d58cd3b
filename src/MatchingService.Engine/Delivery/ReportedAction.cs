namespace MatchingService.Engine.Delivery;

/// <summary>An item of feedback, with the notification and the donor that it belongs to.</summary>
/// <param name="NotificationId">Null unless it is <see cref="Attribution.Attributed"/>.</param>
/// <param name="DonorId">Null where nothing tells who it was.</param>
/// <param name="Date">The date of <paramref name="OccurredAt"/> in the region's zone.</param>
internal sealed record ReportedAction(
    FeedbackBody Body,
    Attribution Attribution,
    Guid? NotificationId,
    string? DonorId,
    DateTimeOffset OccurredAt,
    DateOnly Date
)
{
    /// <summary>
    /// Why its time cannot be right, as the rest of a sentence about <c>occurredAt</c>; null where it can.
    /// </summary>
    public string? TimeFault { get; init; }

    /// <summary>
    /// The day on which the donor acted: <see cref="Date"/>, or today for an appointment that is ahead.
    /// </summary>
    public required DateOnly ActedOn { get; init; }
}

internal enum Attribution
{
    Attributed,

    /// <summary>No notification is credited with it: the donor had none that was recent enough, for that site and held.</summary>
    Unattributed,

    /// <summary>Erasure or retention has removed its notification, or its donor.</summary>
    Removed,
    UnknownNotification,
    UnknownDonor,
}
