using Hangfire.PostgreSql;
using MatchingService.Core;
using MatchingService.Storage;

namespace MatchingService.Api.Jobs;

/// <summary>Hangfire's tables lie beside the service's own, so that no other application or installation sees its jobs.</summary>
internal static class JobTables
{
    // Each of StoredJobNames ends in the assembly's name.
    private const string HoldsForeignJobs = """
        SELECT EXISTS (SELECT FROM job WHERE strpos(invocationdata::text, ', matching"') = 0)
            OR EXISTS (SELECT FROM hash WHERE field = 'Job' AND strpos(value, ', matching"') = 0) AS "Value"
        """;

    /// <summary>Creates the tables, or brings them up to date.</summary>
    /// <exception cref="BadInputException">Another application keeps its jobs in the service's own schema.</exception>
    public static async Task InstallAsync(Database database, MatchingDb db, bool isNew)
    {
        var exist = db.Database.SqlQuery<bool>($"""SELECT to_regclass('jobqueue') IS NOT NULL AS "Value" """);
        if (isNew && await exist.SingleAsync() && await db.Database.SqlQueryRaw<bool>(HoldsForeignJobs).SingleAsync())
        {
            throw new BadInputException(
                $"Another application keeps its Hangfire jobs in the schema {database.Pools.Schema}. Run CREATE SCHEMA "
                    + "matching; and add Search Path=matching to ConnectionStrings__Matching."
            );
        }

        // Hangfire's scripts change the search path, so their connection stays out of the pool.
        await using var connection = await database.Pools.Unpooled.OpenConnectionAsync();
        PostgreSqlObjectsInstaller.Install(connection, database.Pools.Schema);
    }
}
