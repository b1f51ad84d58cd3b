using MatchingService.Core;

namespace MatchingService.Api.Jobs;

/// <summary>At each start, sets the recurring training from <c>Matching__TrainingSchedule</c>, or removes it.</summary>
internal sealed class TrainingSchedule(IServiceScopeFactory scopes, JobOptions options) : IHostedService
{
    public const string JobId = "train";

    public Task StartAsync(CancellationToken cancellationToken)
    {
        using var scope = scopes.CreateScope();
        var cron = string.IsNullOrWhiteSpace(options.TrainingSchedule) ? null : options.TrainingSchedule;
        try
        {
            scope
                .ServiceProvider.GetRequiredService<Schedule>()
                .Set(JobId, cron, (ScheduledTrainingJob job) => job.StartScheduledAsync());
            return Task.CompletedTask;
        }
        catch (ArgumentException)
        {
            throw new BadInputException(
                $"Matching__TrainingSchedule must be a cron expression such as \"0 3 * * 1\", not \"{cron}\"."
            );
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
