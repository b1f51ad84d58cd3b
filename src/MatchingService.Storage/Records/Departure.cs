namespace MatchingService.Storage.Records;

/// <summary>
/// When a recipient last left a region, by retiring or moving. A trigger records it, so that the periods that it saw
/// out are still judged with it.
/// </summary>
internal sealed class Departure
{
    public required string RegionId { get; init; }
    public required string RecipientId { get; init; }
    public DateTimeOffset LeftAt { get; init; }
}
