using MatchingService.Api.Access;
using MatchingService.Api.Jobs;
using MatchingService.Storage;
using MatchingService.Storage.Queries;

namespace MatchingService.Api.Host;

/// <summary>
/// A listening service and its database. Disposing stops the service first, and then a private database.
/// </summary>
internal sealed class RunningService(WebApplication app, Database database, string? newAdminKey) : IAsyncDisposable
{
    public WebApplication App => app;

    /// <summary>The admin key made at this start, if one was. Nothing else will ever show it.</summary>
    public string? NewAdminKey => newAdminKey;

    public static async Task<RunningService> StartAsync(Launch launch, TextWriter progress)
    {
        var configuration = launch.ReadConfiguration();
        var settings = Settings.Read(configuration);
        var database = await DatabaseSetup.OpenAsync(launch, progress);
        WebApplication? app = null;
        try
        {
            await DatabaseSetup.PrepareAsync(database, settings.Storage);
            await using var db = database.NewContext();
            await SandboxMode.ClaimAsync(db, launch.Sandbox);

            app = ServiceHost.Build(launch, configuration, settings, database);
            await app.Services.GetRequiredService<RestoreWatch>().BeatAsync();
            await using (var scope = app.Services.CreateAsyncScope())
            {
                await scope.ServiceProvider.GetRequiredService<Schedule>().SyncAllAsync(CancellationToken.None);
                await scope.ServiceProvider.GetRequiredService<LostJobs>().RestoreAsync();
            }

            var generates = string.IsNullOrWhiteSpace(settings.Access.AdminKey);
            if (!generates)
            {
                await FirstAdminKey.EnsureAsync(db, settings.Access.AdminKey);
            }

            await app.StartAsync();

            // A key is made only once the port is ours, and only where someone will read it, so that a failed start
            // cannot lose it.
            return new RunningService(
                app,
                database,
                generates && launch.Role != ProcessRole.Worker ? await FirstAdminKey.EnsureAsync(db, null) : null
            );
        }
        catch
        {
            await (app?.DisposeAsync() ?? ValueTask.CompletedTask);
            await database.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await using (database)
        await using (app)
        {
            await app.StopAsync();
        }
    }
}
