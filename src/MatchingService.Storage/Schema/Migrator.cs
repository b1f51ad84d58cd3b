using MatchingService.Core;
using Npgsql;

namespace MatchingService.Storage.Schema;

/// <summary>
/// The one gate to the database. A process works only on the schema of its own release, and the schema changes only
/// while nothing else works on it. So no code needs to allow for another release's.
/// </summary>
internal static class Migrator
{
    private static readonly TimeSpan StopLimit = TimeSpan.FromSeconds(5);

    /// <summary>Applies the pending migrations, and then the routines. Safe when replicas start together.</summary>
    /// <param name="prepare">Comes before the migrations, and is told whether the database is new.</param>
    /// <param name="install">Adds what the layers above need in every database.</param>
    /// <returns>What was applied.</returns>
    /// <exception cref="BadInputException">A newer release has migrated it, or an older one still uses it.</exception>
    public static async Task<IReadOnlyList<string>> ApplyAsync(
        Database database,
        RuleFields fields,
        Func<MatchingDb, bool, Task> prepare,
        Func<MatchingDb, Task> install
    )
    {
        await using var db = database.NewContext();
        var name = await TakeLockAsync(db, database);
        var routines = new Routines(db, fields);
        var pending = await PendingAsync(db, routines);
        var isNew = pending.Count > db.Database.GetMigrations().Count();
        if (pending.Count > 0 && !isNew)
        {
            database.Pools.Clear();
            await RequireAloneAsync(db, name);
        }

        await prepare(db, isNew);
        if (pending.Count > 0)
        {
            // A change of data takes as long as its table is large.
            db.Database.SetCommandTimeout(0);
            await db.Database.MigrateAsync();
            await routines.StoreAsync(db);
        }

        await install(db);
        await db.SaveChangesAsync();
        return pending;
    }

    public static async Task RequireCurrentAsync(Database database, RuleFields fields)
    {
        await using var db = database.NewContext();
        if (await PendingAsync(db, new Routines(db, fields)) is not [])
        {
            throw new InvalidOperationException(
                "The database needs migrations and Matching__MigrateOnStart is off. Run 'matching migrate' first."
            );
        }
    }

    private static async Task<List<string>> PendingAsync(MatchingDb db, Routines routines)
    {
        var (known, applied) = (db.Database.GetMigrations(), await db.Database.GetAppliedMigrationsAsync());

        // A later release's migrations sort after ours.
        if (applied.Except(known).FirstOrDefault(id => string.CompareOrdinal(id, known.Last()) > 0) is { } newer)
        {
            throw new BadInputException(
                $"A newer release has migrated this database, to {newer}. Run that release, or restore the backup "
                    + "from before the upgrade."
            );
        }

        List<string> pending = [.. known.Except(applied)];
        return pending is [] && await routines.AreStoredAsync(db) ? [] : [.. pending, "functions and triggers"];
    }

    // A process that serves always holds a connection. It has our name, or the bare one that names no schema.
    private static async Task RequireAloneAsync(MatchingDb db, string name)
    {
        var others = db.Database.SqlQuery<string>(
            $"""
            SELECT DISTINCT coalesce(host(client_addr), 'this machine') FROM pg_stat_activity
            WHERE datname = current_database() AND usename = session_user AND application_name IN ({name}, 'matching')
            """
        );
        for (
            var limit = DateTime.UtcNow + StopLimit;
            await others.ToListAsync() is { Count: > 0 } hosts;
            await Task.Delay(100)
        )
        {
            if (DateTime.UtcNow > limit)
            {
                throw new BadInputException(
                    $"An older release is still connected, from {string.Join(", ", hosts)}. Stop every replica, and then migrate."
                );
            }
        }
    }

    // An index that is built concurrently waits for every open snapshot. So the lock is held outside a transaction, and
    // a replica that waits for it asks again and again. It ends with the context's connection, which is not pooled.
    /// <returns>The application name of the process's other connections.</returns>
    private static async Task<string> TakeLockAsync(MatchingDb db, Database database)
    {
        db.Database.SetDbConnection(database.Pools.Unpooled.CreateConnection(), contextOwnsConnection: true);
        await db.Database.OpenConnectionAsync();
        await using var command = new NpgsqlCommand(
            "SHOW application_name; SET application_name = 'matching (migrating)'",
            db.Connection()
        );
        var name = (string)(await command.ExecuteScalarAsync())!;
        command.CommandText = $"SELECT pg_try_advisory_lock({(int)AdvisoryLock.Migrations}, 0)";
        while (await command.ExecuteScalarAsync() is not true)
        {
            await Task.Delay(100);
        }

        return name;
    }
}
