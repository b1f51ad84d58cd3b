using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Models;

/// <summary>
/// Opens a training. Only one runs at a time, which bounds the memory and the cores that it can take.
/// </summary>
internal sealed class TrainingStarter(MatchingDb db, TrainingRows rows, ServiceClock clock)
{
    /// <returns>The training that is running, which may be an earlier one.</returns>
    /// <exception cref="BadInputException">There is too little data.</exception>
    public Task<Training> OpenAsync(TrainingBody request, bool automatic = false) =>
        db.InTransactionAsync(async () =>
        {
            await db.LockAsync(AdvisoryLock.Models);
            var running = await db.Trainings.AsNoTracking().FirstOrDefaultAsync(row => row.Status == JobStatus.Running);
            if (running is not null)
            {
                return running;
            }

            await rows.RequireEnoughAsync(request);
            var training = new Training
            {
                Stage = "queued",
                Automatic = automatic,
                Request = request.ToJson(),
                StartedAt = await clock.NowAsync(),
            };
            db.Add(training);
            db.Audit("training.start", $"trainings/{training.Id}", before: null, request);
            return training;
        });

    /// <summary>Records a training that could not start, where nobody waits for the answer.</summary>
    public async Task RecordRefusalAsync(string cause)
    {
        var now = await clock.NowAsync();
        db.Add(
            new Training
            {
                Status = JobStatus.Failed,
                StartedAt = now,
                FinishedAt = now,
                Error = cause,
            }
        );
        await db.SaveChangesAsync();
    }
}
