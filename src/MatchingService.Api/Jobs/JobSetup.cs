using Hangfire;
using Hangfire.AspNetCore;
using Hangfire.PostgreSql;
using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Storage;
using Npgsql;

namespace MatchingService.Api.Jobs;

internal static class JobSetup
{
    /// <summary>
    /// Workers take queues in alphabetical order, so daily runs go before training and what-ifs on <c>default</c>.
    /// </summary>
    public const string RunQueue = "daily";

    public const string OtherQueue = "default";

    public static void AddJobs(this IServiceCollection services, Database database, bool runsJobs)
    {
        var storage = new PostgreSqlStorageOptions
        {
            SchemaName = database.Pools.Schema,
            PrepareSchemaIfNecessary = false,

            // A process that runs no jobs listens for none, but must still announce those that it queues.
            EnableLongPolling = !runsJobs || database.Pools.Budget.Listeners > 0,
            QueuePollInterval = TimeSpan.FromSeconds(1),

            // A live job keeps renewing its hold, so only a dead worker's job is given out again.
            UseSlidingInvisibilityTimeout = true,
            InvisibilityTimeout = TimeSpan.FromSeconds(30),
            DistributedLockTimeout = TimeSpan.FromSeconds(30),
        };
        services.AddSingleton<JobStorage>(_ => new PostgreSqlStorage(new Connections(database.Source), storage));
        services.AddSingleton<JobActivator>(provider => new AspNetCoreJobActivator(
            provider.GetRequiredService<IServiceScopeFactory>()
        ));
        services.AddHangfire(hangfire =>
            hangfire
                .SetDataCompatibilityLevel(CompatibilityLevel.Version_180)
                .UseTypeSerializer(StoredJobNames.NameOf)
                .UseTypeResolver(StoredJobNames.TypeOf)
                .UseRecommendedSerializerSettings()
        );
        services.AddScoped<Schedule>().AddScoped<JobQueue>().AddScoped<LostJobs>().AddScoped<DailyJob>();
        if (runsJobs)
        {
            services.AddHostedService<Watchdog>();
            services.AddHostedService<JobServer>();
        }
    }

    // Read-only, because a browser resends Basic credentials with requests that other sites forge.
    public static void MapJobDashboard(this IEndpointRouteBuilder routes) =>
        routes
            .MapHangfireDashboard(
                ApiKeyHandler.JobPagesPath,
                new DashboardOptions
                {
                    AppPath = $"{routes.ServiceProvider.GetRequiredService<ProxyOptions>().Prefix()}/",
                    Authorization = [],
                    IsReadOnlyFunc = _ => true,
                    DisplayStorageConnectionString = false,
                    IgnoreAntiforgeryToken = true,
                }
            )
            .RequireAuthorization(Allow.Admin);

    private sealed class Connections(NpgsqlDataSource source) : IConnectionFactory
    {
        public NpgsqlConnection GetOrCreateConnection() => source.CreateConnection();
    }
}
