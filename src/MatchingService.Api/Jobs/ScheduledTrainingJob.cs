using Hangfire;
using MatchingService.Core;
using MatchingService.Engine.Models;

namespace MatchingService.Api.Jobs;

internal sealed class ScheduledTrainingJob(JobQueue jobs, TrainingStarter trainings)
{
    /// <summary>Nobody waits for the answer, so a refusal is recorded as a failed training.</summary>
    [JobDisplayName("Start the scheduled training")]
    [AutomaticRetry(Attempts = 0)]
    public async Task StartScheduledAsync()
    {
        try
        {
            await jobs.StartTrainingAsync(new TrainingBody());
        }
        catch (BadInputException refusal)
        {
            await trainings.RecordRefusalAsync(refusal.Message);
        }
    }
}
