namespace MatchingService.Storage.Records;

/// <summary>A public holiday of a region.</summary>
internal sealed class Holiday
{
    public const int MaxNameLength = 200;

    public required string RegionId { get; init; }
    public DateOnly Date { get; init; }

    /// <summary>Semicolons part the names of holidays that share the date.</summary>
    public string? Name { get; init; }
}
