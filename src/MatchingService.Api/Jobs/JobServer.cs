using Hangfire;
using Hangfire.Client;
using Hangfire.Common;
using Hangfire.Server;
using Hangfire.States;

namespace MatchingService.Api.Jobs;

/// <summary>
/// Hangfire's workers and schedulers. Its ready-made server waits ever longer after each failure, up to five minutes,
/// and has no setting for that. This one tries again every second, so work resumes as soon as an outage ends.
/// </summary>
internal sealed class JobServer(IServiceProvider services, JobOptions options) : IHostedService, IDisposable
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan SchedulePolling = TimeSpan.FromSeconds(5);

    private BackgroundProcessingServer? server;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        // Resolving it applies the serializer's settings, which every stored job depends on.
        services.GetRequiredService<IGlobalConfiguration>();
        var filters = services.GetRequiredService<IJobFilterProvider>();
        var states = new BackgroundJobStateChanger(filters);
        var performer = new BackgroundJobPerformer(filters, services.GetRequiredService<JobActivator>());
        IBackgroundProcessDispatcherBuilder Workers(int count, params string[] queues) =>
            new Worker(queues, performer, states).UseBackgroundPool(count);

        // Trainings and studies take minutes, and may wait for their turn. They must never hold every worker.
        IBackgroundProcessDispatcherBuilder[] workers =
        [
            Workers(1, JobSetup.RunQueue),
            options.Workers == 1
                ? Workers(1, JobSetup.OtherQueue)
                : Workers(options.Workers - 1, JobSetup.RunQueue, JobSetup.OtherQueue),
        ];
        server = new BackgroundProcessingServer(
            services.GetRequiredService<JobStorage>(),
            [
                .. workers,
                new DelayedJobScheduler(SchedulePolling, states).UseBackgroundPool(1),
                new RecurringJobScheduler(new BackgroundJobFactory(filters), SchedulePolling).UseBackgroundPool(1),
            ],
            new Dictionary<string, object>
            {
                ["Queues"] = new[] { JobSetup.RunQueue, JobSetup.OtherQueue },
                ["WorkerCount"] = options.JobsAtOnce(),
            },
            new BackgroundProcessingServerOptions { RetryDelay = _ => RetryDelay, RestartDelay = RetryDelay }
        );

        // Jobs are told to stop while the last requests are still being answered.
        services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping.Register(() => server?.SendStop());
        return Task.CompletedTask;
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        if (server is not null)
        {
            server.SendStop();
            await server.WaitForShutdownAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public void Dispose()
    {
        server?.Dispose();
        server = null;
    }
}
