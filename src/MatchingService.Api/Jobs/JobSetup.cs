using Hangfire;
using Hangfire.AspNetCore;
using Hangfire.PostgreSql;
using MatchingService.Api.Access;
using MatchingService.Storage;
using Npgsql;

namespace MatchingService.Api.Jobs;

internal static class JobSetup
{
    /// <summary>
    /// Workers take queues in alphabetical order, so daily runs go before training and what-ifs on <c>default</c>.
    /// </summary>
    public const string RunQueue = "daily";

    private const string OtherQueue = "default";

    public static void AddJobs(this IServiceCollection services, JobOptions options, Database database, bool runsJobs)
    {
        var storage = new PostgreSqlStorageOptions
        {
            PrepareSchemaIfNecessary = false,
            EnableLongPolling = true,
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
        services.AddScoped<Schedule>().AddScoped<JobQueue>().AddScoped<StalledRuns>().AddScoped<DailyJob>();
        if (runsJobs)
        {
            services.AddHostedService<Watchdog>();

            // A training takes minutes. It must never hold the only worker that a daily run could have.
            if (options.Workers == 1)
            {
                services.AddWorkers(1, RunQueue);
                services.AddWorkers(1, OtherQueue);
            }
            else
            {
                services.AddWorkers(options.Workers, RunQueue, OtherQueue);
            }
        }
    }

    /// <summary>Creates Hangfire's tables, or brings them up to date.</summary>
    public static async Task InstallAsync(Database database)
    {
        // Hangfire's scripts change the search path, so their connection stays out of the pool.
        var unpooled = new NpgsqlConnectionStringBuilder(database.ConnectionString) { Pooling = false };
        await using var connection = new NpgsqlConnection(unpooled.ConnectionString);
        await connection.OpenAsync();
        PostgreSqlObjectsInstaller.Install(connection);
    }

    // Read-only, because a browser resends Basic credentials with requests that other sites forge.
    public static void MapJobDashboard(this IEndpointRouteBuilder routes) =>
        routes
            .MapHangfireDashboard(
                ApiKeyHandler.JobPagesPath,
                new DashboardOptions
                {
                    Authorization = [],
                    IsReadOnlyFunc = _ => true,
                    DisplayStorageConnectionString = false,
                    IgnoreAntiforgeryToken = true,
                }
            )
            .RequireAuthorization(Allow.Admin);

    private static void AddWorkers(this IServiceCollection services, int count, params string[] queues) =>
        services.AddHangfireServer(server =>
        {
            server.Queues = queues;
            server.WorkerCount = count;
            server.SchedulePollingInterval = TimeSpan.FromSeconds(5);
        });

    private sealed class Connections(NpgsqlDataSource source) : IConnectionFactory
    {
        public NpgsqlConnection GetOrCreateConnection() => source.CreateConnection();
    }
}
