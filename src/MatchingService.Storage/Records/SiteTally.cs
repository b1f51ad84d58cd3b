namespace MatchingService.Storage.Records;

/// <summary>
/// A run's notifications about one recipient to donors at about one distance who know it alike, without those that were cancelled or
/// failed. Triggers keep it current.
/// </summary>
internal sealed class SiteTally
{
    public Guid RunId { get; init; }

    public required string RecipientId { get; init; }

    /// <summary>SQL's <c>distance_band(distance_km)</c>.</summary>
    public int Band { get; init; }

    /// <summary>The number of a <see cref="Core.Learning.Familiarity"/>.</summary>
    public int Familiarity { get; init; }

    public int Notifications { get; init; }

    public int MeaningfulActions { get; init; }
}
