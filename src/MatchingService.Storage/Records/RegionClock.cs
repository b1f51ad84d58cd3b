namespace MatchingService.Storage.Records;

/// <summary>Where a region stands in time. It is a view.</summary>
internal sealed class RegionClock
{
    public required string RegionId { get; init; }

    /// <summary>Whether it is inside its sending hours.</summary>
    public bool IsSending { get; init; }
}

/// <summary>A region's clock as it was when the follow-ups that time causes were last brought into step.</summary>
internal sealed class FollowedClock
{
    public required string RegionId { get; init; }
    public DateOnly Today { get; init; }
    public int? ReminderDays { get; init; }
    public bool IsSending { get; init; }
}
