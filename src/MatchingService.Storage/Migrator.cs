namespace MatchingService.Storage;

/// <summary>Keeps the schema up to date.</summary>
internal static class Migrator
{
    /// <summary>Applies the pending migrations. Safe when replicas start together.</summary>
    /// <param name="install">Adds what the layers above need in every database. It runs under the same lock.</param>
    /// <returns>The migrations that were applied.</returns>
    public static async Task<IReadOnlyList<string>> ApplyAsync(Database database, Func<MatchingDb, Task> install)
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

        await install(db);
        await db.SaveChangesAsync();
        return pending;
    }

    public static async Task RequireCurrentAsync(Database database)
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
