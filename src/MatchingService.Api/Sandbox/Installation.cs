using MatchingService.Core;

namespace MatchingService.Api.Sandbox;

/// <summary>The one row that describes the database itself. The first migration writes it.</summary>
internal sealed class Installation
{
    public int Id { get; init; }

    /// <summary>Null until a service first starts on the database.</summary>
    public bool? Sandbox { get; init; }

    public DateTimeOffset? SandboxNow { get; init; }

    /// <summary>Salts the hashes by which erased donors are recognised.</summary>
    public required byte[] ErasureSalt { get; init; }

    /// <summary>A settable clock would defeat the K-day limit, so a real database can never become a sandbox, nor the reverse.</summary>
    public static async Task ClaimModeAsync(MatchingDb db, bool sandbox)
    {
        await db.Database.ExecuteSqlAsync(
            $"UPDATE installation SET sandbox = {sandbox}, sandbox_now = CASE WHEN {sandbox} THEN date_trunc('second', now()) END WHERE sandbox IS NULL"
        );
        if (await db.Installation.Select(row => row.Sandbox).SingleAsync() != sandbox)
        {
            throw new BadInputException(
                sandbox
                    ? "This database holds real data, and cannot be opened with --sandbox. Use another database or --data-dir."
                    : "This database is a sandbox. Add --sandbox, or use another database or --data-dir."
            );
        }
    }
}
