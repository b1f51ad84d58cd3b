namespace MatchingService.Scoring.Features;

/// <summary>What a model may know about a recipient. Null is unknown.</summary>
internal readonly record struct RecipientFacts
{
    public bool IsEvent { get; init; }

    public float? PastActionRate { get; init; }

    /// <summary>A JSON object of numbers, parsed only for a model that uses one of them.</summary>
    public string? AttributesJson { get; init; }
}
