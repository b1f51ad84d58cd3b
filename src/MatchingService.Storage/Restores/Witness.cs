using MatchingService.Storage.Private;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Storage.Restores;

/// <summary>
/// One process's watch on whether the database has gone back in time. It writes heartbeats and remembers the last.
/// PostgreSQL's log keeps its order, so a database that has that heartbeat has every write that came before it.
/// </summary>
/// <param name="afterRestore">Runs when any process has held the database, before this one works on it again.</param>
internal sealed class Witness(Database database, StorageOptions options, Func<MatchingDb, Task>? afterRestore = null)
    : IDisposable
{
    // pg_restore makes each table's key after it has loaded the rows.
    private const string IsWhole = """
        SELECT bool_and(to_regclass('pk_' || name) IS NOT NULL) AS "Value"
        FROM unnest(ARRAY['api_keys', 'audit', 'heartbeats', 'installation', 'lineage']) AS name
        """;

    private readonly string folder = options.WitnessFolder is { Length: > 0 } given
        ? given
        : DataFolder.Default("witness");
    private readonly Guid id = Guid.NewGuid();
    private readonly SemaphoreSlim turn = new(1);
    private volatile Testimony? known;
    private long beats;

    /// <summary>Why sending was held at the last beat; null if it was not.</summary>
    public string? HeldFor { get; private set; }

    /// <summary>Why the last beat is remembered only until the process ends; null if it is in its file.</summary>
    public string? FileFault { get; private set; }

    /// <summary>For a command: a restore is noticed before its work, and the loss of that work is noticed later.</summary>
    public static async Task VisitAsync(Database database, StorageOptions options, Func<MatchingDb, Task>? work = null)
    {
        using var witness = new Witness(database, options);
        await witness.BeatAsync(isLast: true);
        if (work is not null)
        {
            await using var db = database.NewContext();
            db.ActFor(Caller.Command);
            await work(db);
            await witness.BeatAsync(isLast: true);
        }
    }

    /// <summary>When this returns, any restore that can be seen has held sending and suspended the keys.</summary>
    public async Task LookAsync(CancellationToken cancellation)
    {
        var last = known;
        await using (var connection = await database.Source.OpenConnectionAsync(cancellation))
        {
            if ((await Sighting.TakeAsync(connection, last, database.FolderBirth, cancellation)).AgreesWith(last))
            {
                return;
            }
        }

        await BeatAsync(isLast: false, cancellation);
    }

    /// <summary>Looks, and writes a heartbeat in the same transaction, so that no beat can cover a loss.</summary>
    /// <exception cref="SendingHeldException">A restore is still under way.</exception>
    public async Task BeatAsync(bool isLast, CancellationToken cancellation = default)
    {
        await turn.WaitAsync(cancellation);
        try
        {
            await using var db = database.NewContext();
            var seen = await db.InTransactionAsync(() => LookAndWriteAsync(db, isLast, cancellation));
            if (seen.Lineage is not { } lineage)
            {
                return;
            }

            if (afterRestore is not null && known is not null && lineage != known.Lineage)
            {
                await afterRestore(db);
            }

            known = new Testimony(lineage, id, beats);
            (HeldFor, FileFault) = (seen.HeldFor, known.Write(folder));
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    private async Task<Sighting> LookAndWriteAsync(MatchingDb db, bool isLast, CancellationToken cancellation)
    {
        Task<Sighting> Look(Testimony? last) =>
            Sighting.TakeAsync(db.Connection(), last, database.FolderBirth, cancellation);

        var seen = await Look(known);
        if (!seen.AgreesWith(known))
        {
            // Under the lock, only the first of several processes finds a cause.
            await db.LockAsync(AdvisoryLock.Keys, cancellation);
            var last = known ?? (seen.Lineage is { } lineage ? Testimony.Read(folder, lineage) : null);
            await SettleAsync(db, await Look(last), cancellation);
            seen = await Look(null);
        }

        if (seen.Lineage is not null)
        {
            await db.Database.ExecuteSqlAsync(
                $"""
                INSERT INTO heartbeats (id, beats, at, is_last) VALUES ({id}, {++beats}, clock_timestamp(), {isLast})
                ON CONFLICT (id) DO UPDATE SET beats = excluded.beats, at = excluded.at, is_last = excluded.is_last
                """,
                cancellation
            );
        }

        return seen;
    }

    private async Task SettleAsync(MatchingDb db, Sighting seen, CancellationToken cancellation)
    {
        if (!await db.Database.SqlQueryRaw<bool>(IsWhole).SingleAsync(cancellation))
        {
            throw new SendingHeldException("The database is being restored, or its restore did not finish.");
        }

        if (seen.Cause is not null)
        {
            await SendingHold.BeginAsync(db, seen.Cause, database.FolderBirth);
        }
        else if (seen.Lineage is null || seen.HasMoved)
        {
            // A database that was never served has nothing to lose, so it may be copied freely.
            await db.Database.ExecuteSqlAsync(
                $"SELECT renew_lineage(NULL, {database.FolderBirth}) FROM installation WHERE sandbox IS NOT NULL",
                cancellation
            );
        }
    }
}
