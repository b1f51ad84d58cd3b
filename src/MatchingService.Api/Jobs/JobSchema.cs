using Hangfire.PostgreSql;
using MatchingService.Core;
using MatchingService.Storage;

namespace MatchingService.Api.Jobs;

/// <summary>
/// The schema of Hangfire's tables. They lie beside the service's own, so that no other application or installation
/// sees its jobs. The first release used Hangfire's default schema, and its databases stay there unless that is shared.
/// </summary>
internal sealed record JobSchema(string Name)
{
    private const string Default = "hangfire";

    /// <summary>The name as SQL. It holds no quotation mark, since such a schema is refused at the start.</summary>
    public string Quoted => $"\"{Name}\"";

    /// <summary>Where the tables of a migrated database are.</summary>
    public static async Task<JobSchema> FindAsync(Database database)
    {
        await using var db = database.NewContext();
        var own = new JobSchema(database.Pools.Schema);
        return await own.ExistsAsync(db) ? own : new JobSchema(Default);
    }

    /// <summary>
    /// Creates the tables, or brings them up to date. It comes before the migrations, while a new database can still be
    /// told from a released one.
    /// </summary>
    /// <exception cref="BadInputException">Another application keeps its jobs in the service's own schema.</exception>
    public static async Task InstallAsync(Database database, MigrationState state)
    {
        await using var db = database.NewContext();
        var schema = new JobSchema(database.Pools.Schema);
        if (!await schema.ExistsAsync(db))
        {
            var first = new JobSchema(Default);
            var stays =
                state != MigrationState.Empty
                && await first.ExistsAsync(db)
                && (state == MigrationState.Current || !await first.IsSharedAsync(db));
            schema = stays ? first : schema;
        }
        else if (state == MigrationState.Empty && await schema.HoldsForeignJobsAsync(db))
        {
            throw new BadInputException(
                $"Another application keeps its Hangfire jobs in the schema {schema.Name}. Run CREATE SCHEMA matching; "
                    + "and add Search Path=matching to ConnectionStrings__Matching."
            );
        }

        // Hangfire's scripts change the search path, so their connection stays out of the pool.
        await using var connection = await database.Pools.Unpooled.OpenConnectionAsync();
        PostgreSqlObjectsInstaller.Install(connection, schema.Name);
    }

    private static Task<bool> AskAsync(MatchingDb db, string condition, params object[] values)
    {
        var sql = $"""SELECT {condition} AS "Value" """;
        return db.Database.SqlQueryRaw<bool>(sql, values).SingleAsync();
    }

    // Tables that the role may not write are someone else's.
    private Task<bool> ExistsAsync(MatchingDb db) =>
        AskAsync(
            db,
            """
            EXISTS (SELECT FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
                WHERE nspname = {0} AND relname = 'jobqueue' AND has_table_privilege(pg_class.oid, 'UPDATE'))
            """,
            Name
        );

    private async Task<bool> IsSharedAsync(MatchingDb db) =>
        await AskAsync(db, "(SELECT count(*) > 1 FROM pg_proc WHERE proname = 'matching_now')")
        || await HoldsForeignJobsAsync(db);

    // Each of StoredJobNames ends in the assembly's name.
    private Task<bool> HoldsForeignJobsAsync(MatchingDb db) =>
        AskAsync(
            db,
            $"""
            EXISTS (SELECT FROM {Quoted}.job WHERE strpos(invocationdata::text, ', matching"') = 0)
                OR EXISTS (SELECT FROM {Quoted}.hash WHERE field = 'Job' AND strpos(value, ', matching"') = 0)
            """
        );
}
