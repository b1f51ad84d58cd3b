namespace MatchingService.Storage.Records;

/// <summary>
/// The slots of one date that <c>rand</c> and <c>max</c> would have filled by now, in the unit of
/// <see cref="VisitTally.Expected"/>. What a recipient is owed stops when
/// <c>rand</c> would have filled it, however full it really is. Each offered date with slots has a row.
/// </summary>
internal sealed class BaselineTally
{
    public required string RecipientId { get; init; }

    public DateOnly Date { get; init; }

    public double Rand { get; init; }

    public double Max { get; init; }
}
