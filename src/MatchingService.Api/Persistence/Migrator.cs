using Hangfire.PostgreSql;
using MatchingService.Api.Hosting;
using MatchingService.Api.Models;
using MatchingService.Api.Regions;
using Npgsql;

namespace MatchingService.Api.Persistence;

internal static class Migrator
{
    /// <summary>Brings the schema up to date and adds what every database holds. Safe when replicas start together.</summary>
    /// <returns>The migrations that were applied.</returns>
    public static async Task<IReadOnlyList<string>> ApplyAsync(Database database)
    {
        await using var guard = database.NewContext();
        await using var held = await guard.Database.BeginTransactionAsync();
        await guard.LockAsync(AdvisoryLock.Migrations);

        await using var db = database.NewContext();
        var pending = (await db.Database.GetPendingMigrationsAsync()).ToList();
        if (pending.Count > 0)
        {
            await db.Database.MigrateAsync();
        }

        // Hangfire's scripts change the search path, so their connection stays out of the pool.
        await using (
            var connection = new NpgsqlConnection(
                new NpgsqlConnectionStringBuilder(database.ConnectionString) { Pooling = false }.ConnectionString
            )
        )
        {
            await connection.OpenAsync();
            PostgreSqlObjectsInstaller.Install(connection);
        }

        if (await db.Regions.FindAsync(Region.DefaultId) is null)
        {
            db.Add(new Region { Id = Region.DefaultId });
        }

        await ModelRegistry.AddStarterIfEmptyAsync(db);
        await db.SaveChangesAsync();
        return pending;
    }

    /// <summary>Migrates, or where the settings forbid that, checks that there is no need.</summary>
    public static Task PrepareAsync(Database database, MatchingOptions options) =>
        options.MigrateOnStart ? ApplyAsync(database) : RequireCurrentAsync(database);

    private static async Task RequireCurrentAsync(Database database)
    {
        await using var db = database.NewContext();
        if ((await db.Database.GetPendingMigrationsAsync()).Any())
        {
            throw new InvalidOperationException(
                "The database needs migrations and Matching__MigrateOnStart is off. Run 'matching migrate' first."
            );
        }
    }
}
