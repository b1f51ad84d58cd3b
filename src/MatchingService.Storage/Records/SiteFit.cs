using MatchingService.Core.Learning;

namespace MatchingService.Storage.Records;

/// <summary>What the history and the feedback before a date say of a region. Only a large region's is stored.</summary>
internal sealed class SiteFit
{
    public required string RegionId { get; init; }

    public DateOnly Date { get; init; }

    /// <summary>By recipient.</summary>
    public required IReadOnlyDictionary<string, SiteRecord> Records { get; init; }

    public required RegionEffects Effects { get; init; }

    /// <summary>Null where the region does not learn. It may be older than the rest.</summary>
    public RegionHabits? Habits { get; init; }

    /// <summary>Of the recipients with enough notifications.</summary>
    public required IReadOnlyDictionary<string, float> ActionRates { get; init; }

    public SiteRecord RecordOf(string recipientId) => Records.GetValueOrDefault(recipientId, SiteRecord.Untried);
}
