using Npgsql;

namespace MatchingService.EndToEnd.Tests.Demo;

/// <summary>
/// The one fill of a test run. It is killed part of the way and resumed, so every test of its figures is a test of
/// resuming too.
/// </summary>
internal static class FilledDemo
{
    private static readonly Lazy<Task<(string Database, string Log)>> Filled = new(FillAsync);

    /// <summary>What the process that finished the fill wrote to stderr.</summary>
    public static async Task<string> Log() => (await Filled.Value).Log;

    /// <summary>The connection string of a filled database that the caller may change.</summary>
    public static async Task<string> Copy()
    {
        var source = new NpgsqlConnectionStringBuilder((await Filled.Value).Database);
        var (template, name) = (source.Database, $"demo_{Guid.NewGuid():N}");
        source.Database = "postgres";
        await TestPostgres.Query<int>(source.ConnectionString, $"CREATE DATABASE {name} TEMPLATE {template}");
        source.Database = name;
        return source.ConnectionString;
    }

    public static ServiceProcess Start(string database, string urls = "http://127.0.0.1:0", string adminKey = null) =>
        new(["demo", "--urls", urls], ("ConnectionStrings__Matching", database), ("Matching__AdminKey", adminKey));

    private static async Task<(string, string)> FillAsync()
    {
        var database = await TestPostgres.NewDatabase(empty: true);
        await using (var first = Start(database))
        {
            await first.Prints("days: 25%", limitSeconds: 600);
            await first.Kill();
        }

        await using var second = Start(database);
        await second.Prints("Listening on", limitSeconds: 600);
        return (database, second.Log);
    }
}
