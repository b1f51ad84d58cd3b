using Npgsql;

namespace MatchingService.Storage;

internal static class ResourceFaults
{
    /// <summary>What has run out or cannot be reached, in an operator's words. Null for any other fault.</summary>
    public static string? CauseOf(Exception exception) =>
        DatabaseFaults.Find<PostgresException>(exception)?.SqlState switch
        {
            PostgresErrorCodes.DiskFull => "The database's disk is full.",
            PostgresErrorCodes.OutOfMemory => "The database is out of memory.",
            PostgresErrorCodes.TooManyConnections => "The database has no connection to spare.",
            PostgresErrorCodes.ConfigurationLimitExceeded =>
                "The database has reached a limit of its settings, such as temp_file_limit.",
            PostgresErrorCodes.ReadOnlySqlTransaction =>
                "The database takes no writes. It is a standby, or its host has found its disk full.",
            _ when DatabaseFaults.IsOutage(exception) => "The database cannot be reached.",
            _ when DatabaseFaults.Find<OutOfMemoryException>(exception) is not null => "The service is out of memory.",
            _ => TemporaryFile.CauseOf(exception),
        };

    /// <summary>The cause, or else the fault's own message.</summary>
    public static string Describe(Exception exception) => CauseOf(exception) ?? exception.GetBaseException().Message;
}
