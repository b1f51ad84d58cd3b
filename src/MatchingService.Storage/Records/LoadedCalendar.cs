namespace MatchingService.Storage.Records;

/// <summary>An iCalendar file that was imported. Many have no SEQUENCE or stamp by which to know them as old.</summary>
internal sealed class LoadedCalendar
{
    public required string Digest { get; init; }

    /// <summary>One of the regions that it concerned.</summary>
    public required string RegionId { get; init; }

    public DateOnly LoadedOn { get; init; }
}
