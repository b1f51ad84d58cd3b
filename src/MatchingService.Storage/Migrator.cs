using Npgsql;

namespace MatchingService.Storage;

/// <summary>Keeps the schema up to date.</summary>
internal static class Migrator
{
    /// <summary>Applies the pending migrations. Safe when replicas start together.</summary>
    /// <param name="prepare">Runs before the migrations, under the same lock.</param>
    /// <param name="install">Adds what the layers above need in every database. It runs under the same lock.</param>
    /// <returns>The migrations that were applied.</returns>
    public static async Task<IReadOnlyList<string>> ApplyAsync(
        Database database,
        Func<MigrationState, Task> prepare,
        Func<MatchingDb, Task> install
    )
    {
        await using var guard = await TakeLockAsync(database);
        await using var db = database.NewContext();
        var pending = (await db.Database.GetPendingMigrationsAsync()).ToList();
        await prepare(
            pending.Count == 0 ? MigrationState.Current
            : pending.Count == db.Database.GetMigrations().Count() ? MigrationState.Empty
            : MigrationState.Behind
        );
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

    // An index that is built concurrently waits for every open snapshot. So the lock is held outside a transaction, and
    // a replica that waits for it asks again and again. It ends with its connection, which is not pooled.
    private static async Task<NpgsqlConnection> TakeLockAsync(Database database)
    {
        var connection = database.Pools.Unpooled.CreateConnection();
        try
        {
            await connection.OpenAsync();
            var sql = $"SELECT pg_try_advisory_lock({(int)AdvisoryLock.Migrations}, 0)";
            await using var attempt = new NpgsqlCommand(sql, connection);
            while (await attempt.ExecuteScalarAsync() is not true)
            {
                await Task.Delay(100);
            }

            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }
}

internal enum MigrationState
{
    Empty,
    Behind,
    Current,
}
