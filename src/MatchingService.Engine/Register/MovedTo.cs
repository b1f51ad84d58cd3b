namespace MatchingService.Engine.Register;

/// <summary>Where a closed date takes place instead. Give either field, or both.</summary>
internal sealed record MovedTo
{
    /// <summary>The same recipient unless given.</summary>
    public string? RecipientId { get; init; }

    /// <summary>The same date unless given.</summary>
    public DateOnly? Date { get; init; }
}
