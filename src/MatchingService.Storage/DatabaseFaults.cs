using Npgsql;

namespace MatchingService.Storage;

internal static class DatabaseFaults
{
    /// <summary>The code with which the database refuses a notification inside the K-day limit.</summary>
    public const string KDayLimit = "MS001";

    /// <summary>The code with which the database refuses a notification to a date that is full.</summary>
    public const string SlotLimit = "MS002";

    /// <summary>
    /// Whether the server is down, starting, out of connections or now a standby, so that the same work can succeed
    /// later.
    /// </summary>
    public static bool IsOutage(Exception exception) =>
        Find<NpgsqlException>(exception) switch
        {
            PostgresException server => server.SqlState[..2] is "08" or "53"
                || server.SqlState == PostgresErrorCodes.ReadOnlySqlTransaction
                || server.SqlState.StartsWith("57P", StringComparison.Ordinal),
            { } client => client.IsTransient,
            null => false,
        };

    /// <summary>Whether another session cancelled the statement.</summary>
    public static bool IsCancelled(Exception exception) =>
        Find<PostgresException>(exception)?.SqlState == PostgresErrorCodes.QueryCanceled;

    /// <summary>Whether a transaction lost a race with another one, and would pass if run again.</summary>
    public static bool IsLostRace(Exception exception) =>
        Find<PostgresException>(exception)?.SqlState
            is PostgresErrorCodes.DeadlockDetected
                or PostgresErrorCodes.UniqueViolation
                or KDayLimit
                or SlotLimit;

    public static bool IsDiskFull(Exception exception) =>
        Find<PostgresException>(exception)?.SqlState == PostgresErrorCodes.DiskFull;

    /// <summary>The outermost exception of a type, among this one and its causes.</summary>
    public static T? Find<T>(Exception? exception)
        where T : Exception => exception is null ? null : exception as T ?? Find<T>(exception.InnerException);
}
