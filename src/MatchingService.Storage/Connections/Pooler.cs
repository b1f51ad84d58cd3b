using MatchingService.Core;
using Npgsql;

namespace MatchingService.Storage.Connections;

/// <summary>
/// Finds out whether a pooler such as PgBouncer stands before the server, and how it shares sessions.
/// </summary>
internal static class Pooler
{
    private const int Rounds = 4;

    /// <summary>A pooler makes up the process id that it announces at login.</summary>
    public static async Task<bool> IsInFrontAsync(NpgsqlConnection connection) =>
        connection.ProcessID != await BackendOfAsync(connection);

    /// <summary>
    /// A pooler in transaction mode gives two clients the same backend, or moves one client between backends.
    /// </summary>
    /// <exception cref="BadInputException">It does either.</exception>
    public static async Task RequireSessionModeAsync(NpgsqlConnection one, NpgsqlConnection other)
    {
        var own = await BackendOfAsync(one);
        for (var round = 0; round < Rounds; round++)
        {
            if (
                await BackendOfAsync(one) != own
                || await BackendOfAsync(other) == own
                || await BackendOfAsync(one) != own
            )
            {
                throw new BadInputException(
                    "The pooler in front of the database is in transaction or statement mode, and runs hold locks "
                        + "for a whole session. Set pool_mode = session for this database, or connect directly."
                );
            }
        }
    }

    private static async Task<int> BackendOfAsync(NpgsqlConnection connection)
    {
        await using var command = new NpgsqlCommand("SELECT pg_backend_pid()", connection);
        command.CommandTimeout = connection.ConnectionTimeout;
        return (int)(await command.ExecuteScalarAsync())!;
    }
}
