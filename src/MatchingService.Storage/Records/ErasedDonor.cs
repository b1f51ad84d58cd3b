namespace MatchingService.Storage.Records;

/// <summary>
/// The salted hash of an erased donor's id, with just enough to honour their opt-out and limits should the id come
/// back.
/// </summary>
internal sealed class ErasedDonor
{
    public required byte[] IdHash { get; init; }

    public bool OptedOut { get; init; }

    public DateOnly? LastNotifiedOn { get; init; }

    public DateOnly? LastDonatedOn { get; init; }
}
