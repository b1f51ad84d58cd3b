using Hangfire;
using MatchingService.Api.Jobs;
using MatchingService.Api.Sandbox;
using MatchingService.Core;

namespace MatchingService.Api.Models;

/// <summary>The one way a training starts. Only one runs at a time, which bounds the memory and the cores that it can take.</summary>
internal sealed class TrainingStarter(MatchingDb db, TrainingRows rows, ServiceClock clock, IBackgroundJobClient jobs)
{
    /// <returns>The training that is running, which may be an earlier one.</returns>
    /// <exception cref="BadInputException">There is too little data.</exception>
    public async Task<Training> StartAsync(TrainingBody request)
    {
        var training = await db.InTransactionAsync(async () =>
        {
            await db.LockAsync(AdvisoryLock.Models);
            if (
                await db.Trainings.AsNoTracking().FirstOrDefaultAsync(row => row.Status == JobStatus.Running) is
                { } running
            )
            {
                return running;
            }

            await rows.RequireEnoughAsync(request);
            return db.Add(
                new Training
                {
                    Stage = "queued",
                    Request = request.ToJson(),
                    StartedAt = await clock.NowAsync(),
                }
            ).Entity;
        });

        // An earlier one is queued again too, in case a crash came between storing and queueing it. A second job does nothing.
        jobs.Enqueue<TrainingJob>(job => job.ExecuteAsync(training.Id, CancellationToken.None));
        return training;
    }

    /// <summary>Nobody waits for the answer, so a refusal is recorded as a failed training.</summary>
    [JobDisplayName("Start the scheduled training")]
    [AutomaticRetry(Attempts = 0)]
    public async Task StartScheduledAsync()
    {
        try
        {
            await StartAsync(new());
        }
        catch (BadInputException refusal)
        {
            var now = await clock.NowAsync();
            db.Add(
                new Training
                {
                    Status = JobStatus.Failed,
                    StartedAt = now,
                    FinishedAt = now,
                    Error = refusal.Message,
                }
            );
            await db.SaveChangesAsync();
        }
    }
}
