using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Delivery;

/// <summary>An action that a donor took after a notification.</summary>
/// <example>{"notificationId": "000b4a17-a94e-8ce8-9730-e0d700000001", "action": "appointment"}</example>
internal sealed record FeedbackBody
{
    public required Guid NotificationId { get; init; }

    public required FeedbackAction Action { get; init; }

    /// <summary>Now unless given. With no offset it is read in the region's zone.</summary>
    public WrittenInstant? OccurredAt { get; init; }
}

/// <summary>What a batch of feedback did.</summary>
/// <param name="Duplicates">Actions that were already known.</param>
/// <param name="Erased">Actions on notifications that erasure or retention has removed.</param>
internal sealed record FeedbackResult(int Recorded, int Duplicates, int Erased);
