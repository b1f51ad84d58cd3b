using MatchingService.Core.Learning;

namespace MatchingService.Scoring.Features;

/// <summary>What a model may know about a recipient. Null is unknown.</summary>
internal readonly record struct RecipientFacts
{
    public string? Id { get; init; }

    /// <summary>The days until the first date that today's notifications may invite to.</summary>
    public int? LeastNoticeDays { get; init; }

    /// <summary>
    /// A bit for that date, the lowest, and for each after it: set where the date is open and has room.
    /// </summary>
    public uint OpenDates { get; init; }

    public bool IsEvent { get; init; }

    public float? PastActionRate { get; init; }

    public SiteRecord? Record { get; init; }

    /// <summary>A JSON object of numbers and categories, parsed only for a model that uses one of them.</summary>
    public string? AttributesJson { get; init; }
}
