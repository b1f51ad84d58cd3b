using MatchingService.Api.Jobs;
using MatchingService.Engine.Models;
using MatchingService.Engine.Rules;
using MatchingService.Storage;
using MatchingService.Storage.Private;
using MatchingService.Storage.Records;
using MatchingService.Storage.Schema;

namespace MatchingService.Api.Host;

/// <summary>Opens the database that a launch names, and gives it what every layer needs.</summary>
internal static class DatabaseSetup
{
    public static Task<Database> OpenAsync(Launch launch, TextWriter progress)
    {
        var settings = launch.ReadSettings();
        var jobs = launch.Role == ProcessRole.Api ? 0 : settings.Jobs.JobsAtOnce();
        if (launch.ReadConfiguration().GetConnectionString("Matching") is { Length: > 0 } named)
        {
            return Database.ConnectAsync(named, settings.Jobs.Workers, jobs, progress);
        }

        var folder = launch.DataDirectory ?? DataFolder.Default(launch.Sandbox ? "sandbox" : "data");
        return Database.StartPrivateAsync(folder, settings.Storage, settings.Jobs.Workers, jobs, progress);
    }

    /// <returns>What was applied.</returns>
    public static Task<IReadOnlyList<string>> MigrateAsync(Database database) =>
        Migrator.ApplyAsync(
            database,
            RuleBook.Fields,
            (db, isNew) => JobTables.InstallAsync(database, db, isNew),
            async db =>
            {
                if (await db.Regions.FindAsync(Region.DefaultId) is null)
                {
                    db.Add(new Region { Id = Region.DefaultId });
                }

                await ModelRegistry.AddStarterIfEmptyAsync(db);
            }
        );

    /// <summary>Migrates, or where the settings forbid that, checks that there is no need.</summary>
    public static Task PrepareAsync(Database database, StorageOptions options) =>
        options.MigrateOnStart ? MigrateAsync(database) : Migrator.RequireCurrentAsync(database, RuleBook.Fields);
}
