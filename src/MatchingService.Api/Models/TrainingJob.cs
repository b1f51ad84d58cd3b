using System.Text.Json;
using Hangfire;
using MatchingService.Api.Jobs;
using MatchingService.Api.Sandbox;
using MatchingService.Scoring;
using MatchingService.Scoring.Training;

namespace MatchingService.Api.Models;

/// <summary>
/// Carries out a training. Hangfire may start it more than once: a lock that dies with its connection lets one worker
/// in. After a shutdown, a crash or an outage the training is still open, and Hangfire starts it again.
/// </summary>
internal sealed partial class TrainingJob(
    MatchingDb db,
    TrainingRows rows,
    ModelRegistry models,
    ServiceClock clock,
    ILogger<TrainingJob> logger
)
{
    private const double ReadShare = 0.05;

    [JobDisplayName("Training {0}")]
    public async Task ExecuteAsync(Guid id, CancellationToken cancellation)
    {
        if (!await db.TryLockJobAsync(id, cancellation))
        {
            return;
        }

        try
        {
            if (
                await db.Trainings.SingleAsync(row => row.Id == id, cancellation) is
                { Status: JobStatus.Running } training
            )
            {
                await TrainOrFailAsync(training, cancellation);
            }
        }
        finally
        {
            await db.UnlockJobAsync();
        }
    }

    private async Task TrainOrFailAsync(Training training, CancellationToken cancellation)
    {
        try
        {
            var model = db.Add(await TrainAsync(training, cancellation)).Entity;
            (training.Status, training.Stage, training.Progress, training.ModelId) = (
                JobStatus.Completed,
                "done",
                1,
                model.Id
            );
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested && !DatabaseFaults.IsOutage(exception))
        {
            LogFailed(exception, training.Id);
            (training.Status, training.Error) = (JobStatus.Failed, exception.Message);
        }

        // One save, so the model and the job's end appear together.
        training.FinishedAt = await clock.NowAsync(cancellation);
        await db.SaveChangesAsync(cancellation);
    }

    private async Task<StoredModel> TrainAsync(Training training, CancellationToken cancellation)
    {
        void Report(string stage, double share)
        {
            cancellation.ThrowIfCancellationRequested();
            (training.Stage, training.Progress) = (stage, Math.Round(share, 3));
            db.SaveChanges();
        }

        Report("read", 0);
        var request = TrainingBody.Of(training);
        var active = await models.GetActiveAsync(db, cancellation);
        var sample = await rows.ReadAsync(request, active.Model, cancellation);

        var trainer = new Trainer
        {
            Folds = request.Folds,
            Sweep = request.Sweep,
            Progress = share => Report("fit", ReadShare + (share * (1 - ReadShare))),
        };
        var (trees, report) = trainer.Train(sample.Table, held => [.. held.Select(row => sample.ActiveWeights[row])]);
        report = report with
        {
            Holdout = report.Holdout! with { ActiveModelId = active.Id },
            Warnings =
                sample.Share < 1
                    ? [.. report.Warnings, $"An even sample was used: {sample.Share:0.###%} of the notifications."]
                    : report.Warnings,
        };

        var file = trees.ToOnnx();
        ScoringModel.Load(file, sample.Table.Features).Dispose();
        return new StoredModel
        {
            // The same rows give the same file, but each training has a report of its own.
            Id = StoredModel.IdOf(file, [training.Id.ToString()]),
            Name = request.Name,
            Source = ModelSource.Trained,
            Features = [.. sample.Table.Features],
            File = file,
            CreatedAt = await clock.NowAsync(cancellation),
            Report = JsonSerializer.Serialize(report, Json.Stored),
        };
    }

    [LoggerMessage(LogLevel.Error, "Training {TrainingId} failed")]
    private partial void LogFailed(Exception exception, Guid trainingId);
}
