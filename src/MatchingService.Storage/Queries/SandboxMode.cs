using MatchingService.Core;

namespace MatchingService.Storage.Queries;

internal static class SandboxMode
{
    /// <summary>
    /// A settable clock would defeat the K-day limit, so a real database can never become a sandbox, nor the reverse.
    /// The first claim also turns learning on, except in a sandbox.
    /// </summary>
    public static async Task ClaimAsync(MatchingDb db, bool sandbox)
    {
        await db.Database.ExecuteSqlAsync(
            $"""
            WITH claimed AS (
                UPDATE installation
                SET sandbox = {sandbox}, sandbox_now = CASE WHEN {sandbox} THEN date_trunc('second', now()) END
                WHERE sandbox IS NULL RETURNING sandbox)
            UPDATE learning SET enabled = NOT sandbox FROM claimed
            """
        );
        if (await db.Installation.Select(row => row.Sandbox).SingleAsync() != sandbox)
        {
            throw new BadInputException(
                sandbox
                    ? "This database holds real data, and cannot be opened with --sandbox. "
                        + "Use another database or --data-dir."
                    : "This database is a sandbox. Add --sandbox, or use another database or --data-dir."
            );
        }
    }
}
