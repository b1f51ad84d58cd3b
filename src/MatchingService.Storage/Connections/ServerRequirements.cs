using MatchingService.Core;
using Npgsql;

namespace MatchingService.Storage.Connections;

/// <summary>
/// What the service needs of the database and its role. Each would otherwise fail a request much later.
/// </summary>
internal static class ServerRequirements
{
    public const int OldestVersion = 14;

    // An installation is known by its function matching_now, which every release has.
    private const string Faults = $"""
        WITH own AS (
            SELECT current_user AS role, current_database() AS db, current_schema() AS schema,
                (SELECT min(nspname::text) FROM pg_namespace WHERE pg_get_userbyid(nspowner) = current_user
                    AND nspname !~ '^(pg_|information_schema$|hangfire$)') AS owned),
        installed AS (
            SELECT nspname AS schema, pg_get_userbyid(proowner) AS owner, pg_has_role(proowner, 'USAGE') AS is_ours
            FROM pg_proc JOIN pg_namespace ON pg_namespace.oid = pronamespace
            WHERE proname = 'matching_now' AND pg_function_is_visible(pg_proc.oid)),
        disabled AS (
            SELECT string_agg(format('ALTER TABLE %s ENABLE TRIGGER %I;', tgrelid::regclass, tgname), ' ') AS statements
            FROM pg_trigger JOIN pg_proc ON pg_proc.oid = tgfoid JOIN pg_namespace ON pg_namespace.oid = pronamespace
            WHERE tgenabled IN ('D', 'R') AND nspname = current_schema() AND pg_has_role(proowner, 'USAGE'))
        SELECT fault FROM disabled, own LEFT JOIN installed ON true, LATERAL (VALUES
            (current_setting('server_encoding') <> 'UTF8', format(
                'The database''s encoding is %s, and ids and names need UTF8. '
                    'Make another, and restore any data into it: '
                    'CREATE DATABASE %I OWNER %I ENCODING ''UTF8'' LOCALE ''C'' TEMPLATE template0;',
                current_setting('server_encoding'), db || '_utf8', role)),
            (pg_is_in_recovery(), 'The server is a read-only standby. Connect to the primary.'),
            (current_setting('default_transaction_read_only')::boolean AND NOT pg_is_in_recovery(), format(
                'The role''s transactions are read-only. Run: ALTER ROLE %I SET default_transaction_read_only = off;',
                role)),
            ({GuardsOffException.Condition}, format(
                '{GuardsOffException.Cause} As a superuser, run: '
                    'ALTER ROLE %I IN DATABASE %I SET session_replication_role = origin;', session_user, db)),
            (disabled.statements IS NOT NULL,
                'Triggers that hold the service''s guarantees are disabled. Run: ' || disabled.statements),
            (NOT has_database_privilege(db, 'TEMP'), format(
                'Imports need temporary tables. Run: GRANT TEMPORARY ON DATABASE %I TO %I;', db, role)),
            (NOT has_language_privilege('plpgsql', 'USAGE'), format(
                'Triggers need PL/pgSQL. Run: GRANT USAGE ON LANGUAGE plpgsql TO %I;', role)),
            (own.schema IS NULL, format(
                'The search path (%s) names no schema that the role may use. Run: CREATE SCHEMA %I AUTHORIZATION %I;',
                current_setting('search_path'),
                replace(coalesce(substring(current_setting('search_path') FROM '[^", ][^",]*'), '$user'),
                    '$user', role),
                role)),
            (NOT has_schema_privilege(own.schema, 'CREATE'), format(
                'The role may not create tables in the schema %s, and each week''s notifications need one. Run: %s',
                own.schema,
                CASE WHEN owned IS NULL OR installed.is_ours
                    THEN format('GRANT CREATE ON SCHEMA %I TO %I;', coalesce(own.schema, ''), role)
                    ELSE format('ALTER ROLE %I SET search_path = %I;', role, owned) END)),
            (installed.schema = own.schema AND NOT is_ours AND has_schema_privilege(own.schema, 'CREATE'), format(
                'The tables in the schema %s belong to %s, and only their owner can add each week''s partition. '
                    'Give this role a schema of its own, or run: GRANT %I TO %I;',
                own.schema, owner, coalesce(owner, ''), role)),
            (installed.schema <> own.schema AND is_ours, format(
                'The search path starts at the schema %1$s, but reaches an installation in %2$s. '
                    'Name the one that you mean in ConnectionStrings__Matching: Search Path=%1$s or Search Path=%2$s.',
                own.schema, installed.schema)),
            (own.schema ~ '[''"]', 'The schema''s name holds a quotation mark, which Hangfire cannot take. Rename it.')
        ) AS checks (fails, fault)
        WHERE fails
        """;

    /// <exception cref="BadInputException">The server is older than the service's SQL.</exception>
    public static void RequireVersion(NpgsqlConnection connection)
    {
        if (connection.PostgreSqlVersion.Major < OldestVersion)
        {
            throw new BadInputException(
                $"The server is PostgreSQL {connection.PostgreSqlVersion}, and {OldestVersion} or later is needed."
            );
        }
    }

    /// <returns>The schema that holds the service's tables, or will.</returns>
    /// <exception cref="BadInputException">It lists every fault, each with the statement that mends it.</exception>
    public static async Task<string> CheckAsync(NpgsqlConnection connection)
    {
        await using var command = new NpgsqlCommand($"SELECT ARRAY({Faults}), current_schema()::text", connection);
        await using var answer = await command.ExecuteReaderAsync();
        await answer.ReadAsync();
        return answer.GetFieldValue<string[]>(0) is { Length: > 0 } faults
            ? throw new BadInputException(string.Join('\n', faults))
            : answer.GetString(1);
    }
}
