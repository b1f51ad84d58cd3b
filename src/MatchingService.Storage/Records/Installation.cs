namespace MatchingService.Storage.Records;

/// <summary>The one row that describes the database itself. The first migration writes it.</summary>
internal sealed class Installation
{
    public int Id { get; init; }

    /// <summary>Null until a service first starts on the database.</summary>
    public bool? Sandbox { get; init; }

    public DateTimeOffset? SandboxNow { get; init; }

    /// <summary>Since when all sending has been held after a restore; null while it is not.</summary>
    public DateTimeOffset? SendingHeldAt { get; init; }

    /// <summary>Retention has removed the <see cref="Donation"/> rows before this date; null while it has removed none.</summary>
    public DateOnly? DonationsKeptFrom { get; init; }

    /// <summary>Salts the hashes by which erased donors are recognised.</summary>
    public required byte[] ErasureSalt { get; init; }

    /// <summary>The names of the functions and views that were last stored, so that the next release can drop them.</summary>
    public string[]? Routines { get; init; }

    /// <summary>A hash of their text.</summary>
    public string? RoutinesHash { get; init; }
}
