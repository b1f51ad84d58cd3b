using MatchingService.Core.Learning;

namespace MatchingService.Storage.Records;

/// <summary>What the feedback before a date says of a region's recipients. Only a large region's is stored.</summary>
internal sealed class SiteFit
{
    public required string RegionId { get; init; }

    public DateOnly Date { get; init; }

    /// <summary>By recipient, without the bands that they share.</summary>
    public required IReadOnlyDictionary<string, SiteRecord> Records { get; init; }

    public required IReadOnlyList<BandRecord> Bands { get; init; }

    /// <summary>Of the recipients with enough notifications.</summary>
    public required IReadOnlyDictionary<string, float> ActionRates { get; init; }

    public SiteRecord RecordOf(string recipientId) =>
        Records.GetValueOrDefault(recipientId, SiteRecord.Untried) with
        {
            Bands = Bands,
        };
}
