namespace MatchingService.Storage.Records;

/// <summary>
/// A recipient's priority when the database was upgraded from the first release. It stands in for the one that those
/// ledger rows lack, so that their figures stay as they were and the ledger need not be rewritten.
/// </summary>
internal sealed class FirstReleasePriority
{
    public required string RecipientId { get; init; }
    public double Priority { get; init; }
}
