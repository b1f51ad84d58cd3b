using MatchingService.Api.Host;
using MatchingService.Storage;
using MatchingService.Storage.Private;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Restores;
using Npgsql;

namespace MatchingService.Api.Tests.Storage.Restores;

/// <summary>Real copies of a real cluster. Each witness stands for a process, and each folder's name for a machine.</summary>
public sealed class WitnessTests : IAsyncDisposable
{
    private readonly string root = Path.Combine(Path.GetTempPath(), $"matching-copies-{Guid.NewGuid():N}");
    private readonly Stack<IAsyncDisposable> opened = [];

    [Fact]
    public async Task A_template_copy_holds_once_the_original_has_been_served()
    {
        var original = await TestPostgres.NewDatabase();
        await using (var database = await Database.ConnectAsync(original, 1, 0, TextWriter.Null))
        {
            Assert.Null(await Visit(database, "here"));
            await Serve(database);
        }

        var name = $"copy_{Guid.NewGuid():N}";
        await TestPostgres.Query<int>(
            original,
            $"CREATE DATABASE {name} TEMPLATE {new NpgsqlConnectionStringBuilder(original).Database}"
        );

        Assert.Contains("copied", await Visit(await Connect($"{original};Database={name}"), "here"));
        Assert.Null(await Visit(await Connect(original), "here"));
    }

    [Fact]
    public async Task A_cluster_that_went_back_in_time_holds_and_one_that_lost_nothing_does_not()
    {
        await using (var first = await StartPrivate("live"))
        {
            await DatabaseSetup.MigrateAsync(first);
            await Serve(first);
            await TestPostgres.Query<int>(first.ConnectionString, "VACUUM (FULL, FREEZE) lineage, heartbeats");
        }

        await Tool.Bash("""cd "$1" && cp -a live copy && mv live renamed""", root);
        await using (var copy = await StartPrivate("copy"))
        {
            Assert.Contains("folder is a copy", await Visit(copy, "new"));
        }

        var live = await StartPrivate("renamed");
        opened.Push(live);
        using var running = new Witness(live, On("here"));
        await running.BeatAsync(isLast: false);
        Assert.Null(running.HeldFor);

        await Tool.Bash(
            """
            cd "$1" && pg_basebackup -d "$2" -D standby/postgres -c fast -R --no-sync && cp -a renamed/password standby
            chown -R --reference=renamed/postgres standby && cp -a standby recovered && cp -a standby plain && cp -a standby lagged
            rm plain/postgres/standby.signal && : >recovered/postgres/postgresql.auto.conf && : >lagged/postgres/postgresql.auto.conf
            """,
            root,
            TestPostgres.UriOf(live.ConnectionString)
        );
        var standby = await StartServer("standby");
        await running.BeatAsync(isLast: false);
        var written = (await TestPostgres.Query<string>(live.ConnectionString, "SELECT pg_current_wal_lsn()::text"))[0];
        await Wait.Until(async () =>
            (await TestPostgres.Query<bool>(standby, $"SELECT pg_last_wal_replay_lsn() >= '{written}'"))[0]
        );

        var failedOver = await Promote(standby);
        Assert.Null(await Look(failedOver));
        Assert.Contains("recovered from a backup", await Visit(await Promote(await StartServer("recovered")), "new"));
        Assert.Contains("lost writes", await Visit(await Promote(await StartServer("lagged")), "here"));
        Assert.Contains("lost writes", await Visit(await Connect(await StartServer("plain")), "here"));
        Assert.Null(await Visit(failedOver, "here"));
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var part in opened)
        {
            await part.DisposeAsync();
        }

        Directory.Delete(root, recursive: true);
    }

    // As a process on a new machine would see it, without the heartbeat that a visit writes.
    private static async Task<string> Look(Database database)
    {
        await using var connection = await database.Source.OpenConnectionAsync();
        return (await Sighting.TakeAsync(connection, known: null, folderBirth: null, default)).Cause;
    }

    private StorageOptions On(string machine) => new() { WitnessFolder = Path.Combine(root, machine) };

    /// <returns>Why sending is held.</returns>
    private async Task<string> Visit(Database database, string machine)
    {
        using var witness = new Witness(database, On(machine));
        await witness.BeatAsync(isLast: true);
        return witness.HeldFor;
    }

    private async Task Serve(Database database)
    {
        await using var db = database.NewContext();
        await SandboxMode.ClaimAsync(db, sandbox: false);
        Assert.Null(await Visit(database, "here"));
    }

    private Task<Database> StartPrivate(string name) =>
        Database.StartPrivateAsync(
            Path.Combine(root, name),
            new Launch().ReadSettings().Storage,
            1,
            0,
            TextWriter.Null
        );

    private async Task<string> StartServer(string name)
    {
        var binaries = new Launch().ReadSettings().Storage.PostgresBin;
        var server = await PrivatePostgres.StartAsync(Path.Combine(root, name), binaries, TextWriter.Null);
        opened.Push(server);
        return server.ConnectionString;
    }

    private async Task<Database> Promote(string server)
    {
        Assert.Equal([true], await TestPostgres.Query<bool>(server, "SELECT pg_promote()"));
        return await Connect(server);
    }

    private async Task<Database> Connect(string server)
    {
        var database = await Database.ConnectAsync(server, 1, 0, TextWriter.Null);
        opened.Push(database);
        return database;
    }
}
