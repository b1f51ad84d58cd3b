using MatchingService.Core;
using Npgsql;

namespace MatchingService.Storage.Connections;

/// <summary>Reads the operator's connection string or URL, and fills in the service's defaults.</summary>
internal static class ConnectionText
{
    /// <exception cref="BadInputException">The text is in neither form.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        var settings = PostgresUrl.IsUrl(text.Trim()) ? PostgresUrl.Parse(text.Trim()) : ParseKeywords(text);
        if (string.IsNullOrEmpty(settings.Host))
        {
            throw new BadInputException("ConnectionStrings__Matching names no host.");
        }

        settings.TargetSessionAttributes = TargetOf(settings);

        // Npgsql refuses an interval without a time, where libpq takes the system's.
        if (settings is { TcpKeepAliveInterval: > 0, TcpKeepAliveTime: 0 })
        {
            settings.TcpKeepAliveTime = settings.TcpKeepAliveInterval;
        }

        settings.Timeout = settings.Gives("Timeout") ? settings.Timeout : 5;
        // A write may have to wait for a large import or run to commit.
        settings.CommandTimeout = settings.Gives("Command Timeout") ? settings.CommandTimeout : 600;
        settings.GssEncryptionMode = settings.Gives("GSS Encryption Mode")
            ? settings.GssEncryptionMode
            : GssEncryptionMode.Disable;
        return settings;
    }

    /// <summary>Unlike <c>ContainsKey</c>, which is true of every keyword that Npgsql knows.</summary>
    public static bool Gives(this NpgsqlConnectionStringBuilder settings, string keyword) =>
        settings.Keys.Contains(keyword, StringComparer.Ordinal);

    // Only a primary will do. Npgsql takes a target only with several hosts, and a single one is checked at the start.
    private static string? TargetOf(NpgsqlConnectionStringBuilder settings) =>
        settings.TargetSessionAttributes switch
        {
            "standby" or "prefer-standby" or "read-only" => throw new BadInputException(
                "ConnectionStrings__Matching asks for a standby in target_session_attrs, and the service must write."
            ),
            _ when !settings.Host!.Contains(',', StringComparison.Ordinal) => null,
            "read-write" => "read-write",
            _ => "primary",
        };

    private static NpgsqlConnectionStringBuilder ParseKeywords(string text)
    {
        try
        {
            return new NpgsqlConnectionStringBuilder(text);
        }
        catch (Exception exception) when (exception is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The parser's own message may quote the password.
            throw new BadInputException(
                "ConnectionStrings__Matching must look like Host=HOST;Database=NAME;Username=USER;Password=PASSWORD "
                    + "or postgres://USER:PASSWORD@HOST/NAME."
            );
        }
    }
}
