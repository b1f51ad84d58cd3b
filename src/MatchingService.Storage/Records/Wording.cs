namespace MatchingService.Storage.Records;

/// <summary>What a message says of a recipient on a date.</summary>
internal sealed record Wording(string? Name, string? Address, string? Hours);

/// <summary>
/// A wording that has been replaced. Old notifications read theirs here, so their rows hold none, and a recipient that
/// never changes costs nothing.
/// </summary>
internal sealed class FormerWording
{
    public required string RecipientId { get; init; }

    /// <summary>The date whose own hours these were, or the least date for the recipient's own wording.</summary>
    public DateOnly Date { get; init; }

    /// <summary>The <see cref="Batch.Sequence"/> of the last batch that it held for.</summary>
    public long LastSequence { get; init; }
    public string? Name { get; init; }
    public string? Address { get; init; }
    public string? Hours { get; init; }
}
