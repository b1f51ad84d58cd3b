using System.Text.RegularExpressions;
using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Connections;

namespace MatchingService.Api.Tests.Storage.Connections;

public class ServerRequirementsTests
{
    [Theory]
    [InlineData("GRANT matching TO {role}; ALTER ROLE {role} SET default_transaction_read_only = on", "read-only")]
    [InlineData("CREATE SCHEMA AUTHORIZATION {role}; REVOKE TEMP ON DATABASE {db} FROM PUBLIC", "temporary tables")]
    [InlineData("CREATE SCHEMA AUTHORIZATION {role}; REVOKE USAGE ON LANGUAGE plpgsql FROM PUBLIC", "PL/pgSQL")]
    [InlineData(
        "CREATE SCHEMA blood AUTHORIZATION {role}; REVOKE CREATE ON SCHEMA public FROM PUBLIC",
        "search_path = blood"
    )]
    [InlineData("GRANT matching TO {role}; ALTER ROLE {role} SET session_replication_role = replica", "every opt-out")]
    [InlineData("GRANT matching TO {role}; ALTER TABLE donors DISABLE TRIGGER USER", "are disabled")]
    [InlineData("ALTER ROLE {role} SET search_path = absent", "CREATE SCHEMA absent")]
    [InlineData(
        "GRANT CREATE ON SCHEMA public TO {role}; GRANT ALL ON ALL TABLES IN SCHEMA public TO {role}",
        "only their owner"
    )]
    public async Task A_role_that_lacks_something_is_refused_with_a_statement_that_mends_it(string grants, string cause)
    {
        var database = await TestPostgres.NewDatabase();
        var role = await TestRole.Create(database, grants);

        var refusal = await Refusal(role.ConnectionString);

        Assert.Contains(cause, refusal);
        await TestPostgres.Query<int>(database, Statement(refusal));
        await using var mended = await Open(role.ConnectionString);
    }

    [Fact]
    public async Task A_role_whose_triggers_are_turned_off_after_the_start_gets_no_more_connections()
    {
        var server = await TestPostgres.NewDatabase();
        var role = await TestRole.Create(server, "GRANT matching TO {role}");
        await using var database = await Open(role.ConnectionString);

        await TestPostgres.Query<int>(server, $"ALTER ROLE {role.Name} SET session_replication_role = replica");

        await Assert.ThrowsAsync<GuardsOffException>(() => database.Pools[Pool.Writes].OpenConnectionAsync().AsTask());
        Assert.Throws<GuardsOffException>(database.Source.OpenConnection);
    }

    [Fact]
    public async Task A_LATIN1_database_is_refused_with_a_statement_that_makes_one_in_UTF8()
    {
        var server = await TestPostgres.NewDatabase(empty: true);
        var name = $"latin_{Guid.NewGuid():N}";
        await TestPostgres.Query<int>(server, $"CREATE DATABASE {name} ENCODING 'LATIN1' TEMPLATE template0");

        var refusal = await Refusal($"{server};Database={name}");

        Assert.Contains("LATIN1", refusal);
        await TestPostgres.Query<int>(server, Statement(refusal));
        await using var mended = await Open($"{server};Database={name}_utf8");
    }

    [Fact]
    public async Task A_search_path_that_reaches_another_installation_of_the_same_role_is_refused()
    {
        var database = await TestPostgres.NewDatabase();
        await TestPostgres.Query<int>(database, "CREATE SCHEMA staging");

        Assert.Contains(
            "Search Path=staging or Search Path=public",
            await Refusal($"{database};Search Path=staging,public")
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Every_session_has_our_settings_over_the_roles_and_the_connection_strings_over_ours(
        bool behindPgBouncer
    )
    {
        var role = await TestRole.Create(
            await TestPostgres.NewDatabase(empty: true),
            """
            CREATE SCHEMA "Blood bank" AUTHORIZATION {role};
            ALTER ROLE {role} SET statement_timeout = '2s';
            ALTER ROLE {role} SET idle_in_transaction_session_timeout = '2s';
            ALTER ROLE {role} SET idle_session_timeout = '1min';
            ALTER ROLE {role} SET default_transaction_isolation = 'serializable'
            """
        );
        await using var pooler = behindPgBouncer ? await PgBouncer.Start(role.ConnectionString) : null;
        await using var database = await Open(
            (pooler?.ConnectionString ?? role.ConnectionString)
                + """;Options='-c lock_timeout=7s --search-path="Blood\ bank",public'"""
        );

        // Twice, since the second time takes a connection that has been back in its pool.
        foreach (var pool in Enum.GetValues<Pool>().SelectMany(pool => new[] { pool, pool }))
        {
            await using var connection = database.Pools[pool].CreateConnection();
            Assert.Equal(
                ["off", "0", "0", "0", "read committed", "7s", "\"Blood bank\""],
                await TestPostgres.Query<string>(
                    connection,
                    """
                    SELECT current_setting(unnest(ARRAY[
                        'jit', 'statement_timeout', 'idle_in_transaction_session_timeout',
                        'idle_session_timeout', 'transaction_isolation', 'lock_timeout', 'search_path']))
                    """
                )
            );
        }
    }

    [Theory]
    [InlineData("pool_mode = transaction")]
    [InlineData("pool_mode = transaction\nserver_round_robin = 1")]
    [InlineData("pool_mode = statement")]
    public async Task A_pooler_that_shares_sessions_is_refused_and_keeps_none_of_our_settings(string settings)
    {
        await using var pooler = await PgBouncer.Start(await TestPostgres.NewDatabase(empty: true), settings);

        // So that the pooler has several sessions to choose from.
        await Task.WhenAll(
            Enumerable
                .Range(0, 3)
                .Select(_ => TestPostgres.Query<int>(pooler.ConnectionString, "SELECT 1 FROM pg_sleep(0.2)"))
        );

        Assert.Contains("pool_mode = session", await Refusal(pooler.ConnectionString));
        Assert.Equal(["on"], await TestPostgres.Query<string>(pooler.ConnectionString, "SHOW jit"));
    }

    private static Task<Database> Open(string connectionString) =>
        Database.ConnectAsync(connectionString, workers: 4, jobs: 4, TextWriter.Null);

    private static async Task<string> Refusal(string connectionString) =>
        (await Assert.ThrowsAsync<BadInputException>(() => Open(connectionString))).Message;

    private static string Statement(string refusal) => Regex.Match(refusal, "(?<=: )[A-Z]{5,} .*;$").Value;
}
