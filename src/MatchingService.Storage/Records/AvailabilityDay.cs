namespace MatchingService.Storage.Records;

/// <summary>What is known of one recipient on one day: the forecast p, the realization p̂, or both.</summary>
internal sealed class AvailabilityDay
{
    public required string RecipientId { get; init; }

    public DateOnly Date { get; init; }

    public double? Probability { get; init; }

    public bool? Available { get; init; }
}
