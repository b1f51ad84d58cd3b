using System.Text.Json;
using MatchingService.Scoring;
using MatchingService.Scoring.Training;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;
using Microsoft.Extensions.Logging;

namespace MatchingService.Engine.Models;

/// <summary>
/// Carries out a training. It may be started more than once: the job lock lets one worker in. After a shutdown, a
/// crash or an outage the training is still open, and can be started again.
/// </summary>
internal sealed partial class TrainingExecutor(
    MatchingDb db,
    TrainingRows rows,
    ModelRegistry models,
    ServiceClock clock,
    ILogger<TrainingExecutor> logger
)
{
    private const double ReadShare = 0.05;

    public async Task ExecuteAsync(Guid id, CancellationToken cancellation)
    {
        await using var held = await JobLock.TryTakeAsync(db, id, cancellation);
        if (held is null)
        {
            return;
        }

        var training = await db.Trainings.SingleAsync(row => row.Id == id, cancellation);
        if (training.Status == JobStatus.Running)
        {
            await TrainOrFailAsync(training, cancellation);
        }
    }

    private async Task TrainOrFailAsync(Training training, CancellationToken cancellation)
    {
        try
        {
            var model = db.Add(await TrainAsync(training, cancellation)).Entity;
            training.Status = JobStatus.Completed;
            training.Stage = "done";
            training.Progress = 1;
            training.ModelId = model.Id;
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested && !DatabaseFaults.IsOutage(exception))
        {
            LogFailed(exception, training.Id);
            training.Status = JobStatus.Failed;
            training.Error = exception.Message;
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
            training.Stage = stage;
            training.Progress = Math.Round(share, 3);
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
        var activeScoresAll = !sample.ActiveWeights.Exists(double.IsNaN);
        double[] PredictActive(int[] held) => [.. held.Select(row => sample.ActiveWeights[row])];
        var (trees, report) = trainer.Train(sample.Table, activeScoresAll ? PredictActive : null);
        var warnings = report.Warnings.ToList();
        if (sample.Share < 1)
        {
            warnings.Add($"An even sample was used: {sample.Share:0.###%} of the notifications.");
        }

        if (!activeScoresAll)
        {
            warnings.Add("The active model gives no probability for some rows, so it is not compared.");
        }

        report = report with { Holdout = report.Holdout! with { ActiveModelId = active.Id }, Warnings = warnings };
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
            Report = JsonSerializer.Serialize(report, StoredJson.Options),
        };
    }

    [LoggerMessage(LogLevel.Error, "Training {TrainingId} failed")]
    private partial void LogFailed(Exception exception, Guid trainingId);
}
