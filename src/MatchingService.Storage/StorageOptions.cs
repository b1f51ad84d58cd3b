namespace MatchingService.Storage;

/// <summary>The settings of the database. docs/configuration.md describes each.</summary>
internal sealed class StorageOptions
{
    public string? PostgresBin { get; set; }

    public bool MigrateOnStart { get; set; } = true;

    public string? WitnessFolder { get; set; }
}
