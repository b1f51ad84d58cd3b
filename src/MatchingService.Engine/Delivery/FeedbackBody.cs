using MatchingService.Core.Graphs;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Delivery;

/// <summary>An action that a donor took. It names the notification, the donor, or both.</summary>
/// <example>{"notificationId": "000b4a17-a94e-8ce8-9730-e0d700000001", "action": "appointment"}</example>
internal sealed record FeedbackBody
{
    /// <summary>What an import gives as the recipient where its row names one that is not stored.</summary>
    public const string UnknownSite = "";

    public Guid? NotificationId { get; init; }

    /// <summary>
    /// Stands in for <c>notificationId</c>: the action goes to the donor's latest notification that was inside the
    /// attribution window at the time. Beside that id, it is used only where the notification is no longer stored.
    /// </summary>
    public string? DonorId { get; init; }

    public required FeedbackAction Action { get; init; }

    /// <summary>
    /// Where the donation was given, or the appointment is. Only a notification about that recipient is then credited.
    /// </summary>
    public string? RecipientId { get; init; }

    /// <summary>Now unless given. With no offset it is read in the region's zone.</summary>
    public WrittenInstant? OccurredAt { get; init; }

    /// <summary>
    /// What a donation gave. Without it the donation counts as whole blood, unless another report of that date says.
    /// </summary>
    public Product? Product { get; init; }
}

/// <summary>What a batch of feedback did.</summary>
/// <param name="Duplicates">Actions that were already known.</param>
/// <param name="Erased">Actions whose notification or donor erasure or retention has removed.</param>
/// <param name="Unattributed">Actions that no notification is credited with: none was recent enough, or about that site.</param>
internal sealed record FeedbackResult(int Recorded, int Duplicates, int Erased, int Unattributed);
