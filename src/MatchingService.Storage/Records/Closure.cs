namespace MatchingService.Storage.Records;

/// <summary>
/// A date that donors may know of and that is closed, for whatever cause. Only a change of these rows has donors
/// looked up, so a feed that changes nothing costs nothing.
/// </summary>
internal sealed class Closure
{
    public required string RecipientId { get; init; }
    public DateOnly Date { get; init; }

    /// <summary>False for a date that was booked or moved to, and of which nothing else was ever said.</summary>
    public bool IsCalledOff { get; init; }
    public string? MovedToRecipientId { get; init; }
    public DateOnly? MovedToDate { get; init; }
}
