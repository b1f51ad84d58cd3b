namespace MatchingService.Storage.Records;

/// <summary>One kind of action that followed a notification. A repeat of the same kind adds no row.</summary>
internal sealed class FeedbackEntry
{
    public Guid NotificationId { get; init; }

    public FeedbackAction Action { get; init; }

    public DateTimeOffset OccurredAt { get; init; }

    public DateTimeOffset ReceivedAt { get; init; }

    /// <summary>Only a booking has reported it, so it goes if that booking turns out to be a mistake.</summary>
    public bool OfBooking { get; init; }
}

/// <summary>What the donor did. <c>donation</c> also starts the donation interval.</summary>
internal enum FeedbackAction
{
    Reminder,
    Call,
    Appointment,
    Share,
    Donation,
    Other,
}
