using MatchingService.Storage.Records;

namespace MatchingService.Engine.Delivery;

/// <summary>
/// Which notifications to list and where to go on. It is also the cursor, so a cursor passed alone stays within its
/// list.
/// </summary>
internal sealed record NotificationFilter
{
    public DateOnly? Date { get; init; }
    public DateOnly? VisitDate { get; init; }

    public string? Region { get; init; }

    public string? DonorId { get; init; }

    public string? RecipientId { get; init; }

    public string? AppealId { get; init; }

    /// <summary>Leaves out the notifications of appeals.</summary>
    public bool DailyOnly { get; init; }

    public NotificationStatus? Status { get; init; }

    /// <summary>Only each region's local date at this instant.</summary>
    public DateTimeOffset? TodayAt { get; init; }

    public Guid? After { get; init; }
}
