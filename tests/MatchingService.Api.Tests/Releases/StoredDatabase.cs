using System.Text.Json.Nodes;
using MatchingService.Api.Host;

namespace MatchingService.Api.Tests.Releases;

/// <summary>
/// A database that a release made: the small one in its record, or the large one in <c>../shared</c>.
/// </summary>
internal sealed record StoredDatabase(string ReleaseName, bool Large = false)
{
    /// <summary>What the release itself answered from this database, and whom it went on to notify.</summary>
    public JsonNode Answers() => new Release(ReleaseName).Json(Large ? "large-answers.json.gz" : "answers.json.gz");

    /// <returns>The connection string of a new copy, not yet migrated.</returns>
    public async Task<string> Restore()
    {
        var dump = Large
            ? SharedFiles.Require($"released/{ReleaseName}.sql.gz")
            : new Release(ReleaseName).PathOf("database.sql.gz");
        var database = await TestPostgres.NewDatabase(empty: true);
        await Tool.Bash(
            """gunzip -c "$1" | psql -Xq --single-transaction -v ON_ERROR_STOP=1 -f - "$2" """,
            dump,
            TestPostgres.UriOf(database)
        );
        return database;
    }

    /// <summary>Starts today's service on a restored copy, which it migrates.</summary>
    public static Task<TestService> Serve(
        string database,
        ProcessRole role = ProcessRole.All,
        params (string Name, string Value)[] settings
    ) => TestService.On(database, new Launch { Sandbox = true, Role = role }, settings);
}
