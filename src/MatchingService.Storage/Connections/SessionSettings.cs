using System.Text.RegularExpressions;
using Npgsql;

namespace MatchingService.Storage.Connections;

/// <summary>
/// The server settings of every session. They beat those of the role and the database, and the connection string's
/// own beat them.
/// </summary>
internal sealed partial class SessionSettings
{
    private const int PoolerIdleSeconds = 10;
    private const int PoolerLifetimeSeconds = 60;

    private const string Opening = $"""
        SELECT pid, coalesce(extract(epoch FROM backend_start), 0), {GuardsOffException.Condition},
            ARRAY(SELECT set_config(name, value, false) FROM unnest($1, $2) AS setting (name, value))
        FROM pg_stat_get_activity(pg_backend_pid())
        """;

    private readonly NpgsqlConnectionStringBuilder bare;

    private readonly Dictionary<string, string> values = new(StringComparer.OrdinalIgnoreCase)
    {
        // Compiling a query costs more than any of ours gains from it.
        ["jit"] = "off",
        // Runs and imports take minutes, and compute between statements. Command Timeout is their limit.
        ["statement_timeout"] = "0",
        ["lock_timeout"] = "0",
        ["idle_in_transaction_session_timeout"] = "0",
        // A statement that has waited for a lock must see what the holder committed.
        ["default_transaction_isolation"] = "read committed",
        ["DateStyle"] = "ISO",
        // The server then frees a session's locks within half a minute if this machine vanishes.
        ["tcp_keepalives_idle"] = "15",
        ["tcp_keepalives_interval"] = "5",
        ["tcp_keepalives_count"] = "3",
    };

    public SessionSettings(NpgsqlConnectionStringBuilder given)
    {
        bare = new NpgsqlConnectionStringBuilder(given.ConnectionString) { SearchPath = null };
        var options = given.Options ?? Environment.GetEnvironmentVariable("PGOPTIONS") ?? "";
        foreach (Match option in Option().Matches(options))
        {
            values[option.Groups["name"].Value.Replace('-', '_')] = Escape()
                .Replace(option.Groups["value"].Value, "$1");
        }

        // What is left is meant for a hosting service's proxy, as endpoint=ID is.
        bare.Options = Option().Replace(options, "").Trim() is { Length: > 0 } rest ? rest : null;
        if (given.SearchPath is { Length: > 0 } path)
        {
            values["search_path"] = path;
        }
    }

    /// <summary>Adds the settings that depend on the server. The search path then reaches no other schema.</summary>
    public void Settle(Version server, string schema)
    {
        // A migration knows by this name which sessions are its installation's.
        bare.ApplicationName ??= $"matching {schema}";
        values["search_path"] = $"\"{schema}\"";
        values.TryAdd("idle_session_timeout", "0");
        if (server.Major >= 17)
        {
            values.TryAdd("transaction_timeout", "0");
        }
    }

    /// <summary>Connections with none of the settings, which any pooler takes.</summary>
    public NpgsqlDataSource CreateBareSource() => Builder(pool => pool.Pooling = false).Build();

    /// <param name="size">Sets the keywords of this source's pool.</param>
    /// <param name="opened">Is given each new connection, once it is fit for work.</param>
    public NpgsqlDataSource CreateSource(
        bool isBehindPooler,
        Action<NpgsqlConnectionStringBuilder> size,
        Action<NpgsqlConnection, Backend> opened
    )
    {
        var builder = Builder(size)
            .UsePhysicalConnectionInitializer(
                connection =>
                {
                    using var command = FirstCommandOn(connection, isBehindPooler);
                    using var answer = command.ExecuteReader();
                    opened(connection, BackendIn(answer));
                },
                async connection =>
                {
                    await using var command = FirstCommandOn(connection, isBehindPooler);
                    await using var answer = await command.ExecuteReaderAsync();
                    opened(connection, BackendIn(answer));
                }
            );
        var settings = builder.ConnectionStringBuilder;
        if (!isBehindPooler)
        {
            // Given at login, they outlive the reset that a connection gets when it returns to the pool.
            var options = values.Select(value => $"-c {value.Key}={NeedsEscape().Replace(value.Value, @"\$0")}");
            settings.Options = $"{string.Join(' ', options)} {bare.Options}".Trim();
            return builder.Build();
        }

        // PgBouncer refuses settings at login, so they are set afterwards and never reset. Short lives stand in for
        // the reset, and hand idle sessions back to the pooler.
        settings.NoResetOnClose = true;
        settings.ConnectionLifetime = PoolerLifetimeSeconds;
        settings.ConnectionIdleLifetime = PoolerIdleSeconds;
        settings.ConnectionPruningInterval = PoolerIdleSeconds / 2;
        return builder.Build();
    }

    public async Task ApplyAsync(NpgsqlConnection connection)
    {
        await using var command = FirstCommandOn(connection, appliesSettings: true);
        await command.ExecuteNonQueryAsync();
    }

    // The role's settings may have changed since the start.
    private static Backend BackendIn(NpgsqlDataReader answer) =>
        answer.Read() && !answer.GetBoolean(2)
            ? new Backend(answer.GetInt32(0), answer.GetDecimal(1))
            : throw new GuardsOffException();

    // A pooler finds a server for the first statement, so this one is part of connecting and has that time limit.
    private NpgsqlCommand FirstCommandOn(NpgsqlConnection connection, bool appliesSettings) =>
        new(Opening, connection)
        {
            CommandTimeout = bare.Timeout,
            Parameters =
            {
                new NpgsqlParameter<string[]> { TypedValue = appliesSettings ? [.. values.Keys] : [] },
                new NpgsqlParameter<string[]> { TypedValue = appliesSettings ? [.. values.Values] : [] },
            },
        };

    // The schema uses built-in types alone, so no pool needs to read the server's catalogue of them.
    private NpgsqlDataSourceBuilder Builder(Action<NpgsqlConnectionStringBuilder> size)
    {
        var builder = new NpgsqlDataSourceBuilder(bare.ConnectionString);
        size(builder.ConnectionStringBuilder);
        return builder.ConfigureTypeLoading(types => types.EnableTypeLoading(false));
    }

    [GeneratedRegex(@"(?<!\S)(-c\s*|--)(?<name>[\w.-]+)=(?<value>(\\.|[^\s\\])*)")]
    private static partial Regex Option();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();

    [GeneratedRegex(@"[\s\\]")]
    private static partial Regex NeedsEscape();
}
