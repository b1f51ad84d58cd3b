using MatchingService.Api.Host;
using MatchingService.Api.Tests.Releases;
using MatchingService.Core;
using MatchingService.Storage;
using Npgsql;

namespace MatchingService.Api.Tests.Storage.Schema;

public class GateTests
{
    [Theory]
    [InlineData("true")]
    [InlineData("false")]
    public async Task A_schema_that_a_newer_release_has_migrated_is_refused(string migrates)
    {
        var database = await TestPostgres.NewDatabase();
        await TestPostgres.Query<int>(
            database,
            """
            INSERT INTO "__EFMigrationsHistory" VALUES ('20991231000000_Later', '');
            UPDATE installation SET routines_hash = 'of the newer release'
            """
        );

        var refusal = await Assert.ThrowsAsync<BadInputException>(() =>
            TestService.On(database, new(), ("Matching:MigrateOnStart", migrates))
        );

        Assert.Contains("newer release has migrated this database, to 20991231000000_Later", refusal.Message);
        Assert.Equal(
            ["of the newer release"],
            await TestPostgres.Query<string>(database, "SELECT routines_hash FROM installation")
        );
    }

    [Fact]
    public async Task A_released_database_is_not_migrated_while_its_release_is_connected()
    {
        var database = await new StoredDatabase(Release.Names[^1]).Restore();
        await using var opened = await Open(database);
        await using var neighbour = await Connect(database, "matching staging");
        await using var operators = await Connect(database, "psql");

        await using (await Connect(database, "matching"))
        {
            var refusal = await Assert.ThrowsAsync<BadInputException>(() => DatabaseSetup.MigrateAsync(opened));
            Assert.Contains("older release is still connected, from 127.0.0.1", refusal.Message);
        }

        Assert.Contains(await DatabaseSetup.MigrateAsync(opened), id =>
            id.EndsWith("_OneDefinition", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_later_release_sees_a_process_of_this_one_that_is_idle()
    {
        var database = await TestPostgres.NewDatabase();
        var pruned = $"{database};Connection Idle Lifetime=1;Connection Pruning Interval=1";
        await using var service = await TestService.On(
            database,
            new() { Role = ProcessRole.Api },
            ("ConnectionStrings:Matching", pruned)
        );
        await TestPostgres.Query<int>(database, "UPDATE installation SET routines_hash = 'of an older release'");
        await using var later = await Open(database);

        await Assert.ThrowsAsync<BadInputException>(() => DatabaseSetup.MigrateAsync(later));
    }

    private static Task<Database> Open(string database) =>
        Database.ConnectAsync(database, workers: 1, jobs: 0, TextWriter.Null);

    private static async Task<NpgsqlConnection> Connect(string database, string name)
    {
        var connection = new NpgsqlConnection($"{database};Pooling=false;Application Name={name}");
        await connection.OpenAsync();
        return connection;
    }
}
