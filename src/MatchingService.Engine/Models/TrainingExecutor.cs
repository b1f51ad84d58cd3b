using System.Text.Json;
using MatchingService.Core.Learning;
using MatchingService.Scoring;
using MatchingService.Scoring.Learning;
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
    HeavyWork heavy,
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
        if (training.Status != JobStatus.Running)
        {
            return;
        }

        Outcome outcome;
        try
        {
            outcome = await heavy.RunAsync(
                WorkKind.Model,
                Footprint.Training,
                stop => TrainAsync(training, stop),
                cancellation
            );
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested && !DatabaseFaults.IsOutage(exception))
        {
            LogFailed(exception, id);
            training.Status = JobStatus.Failed;
            training.Error = exception.Message;
            training.FinishedAt = await clock.NowAsync(cancellation);
            await db.SaveChangesAsync(cancellation);
            return;
        }

        // One transaction, so the model, its activation and the job's end appear together.
        if (await db.InTransactionAsync(() => CompleteAsync(id, outcome)) is { Reason: { } reason } completed)
        {
            LogJudged(id, outcome.Model.Id, completed.Activated, reason);
        }
    }

    private async Task<Training> CompleteAsync(Guid id, Outcome outcome)
    {
        var training = await db.Trainings.SingleAsync(row => row.Id == id);
        var now = await clock.NowAsync();
        db.Add(outcome.Model);
        db.AuditStored(outcome.Model, id);
        training.Status = JobStatus.Completed;
        training.Stage = "done";
        training.Progress = 1;
        training.ModelId = outcome.Model.Id;
        training.FinishedAt = now;
        if (outcome.Verdict is { } verdict)
        {
            verdict = await ModelChange.ConfirmAsync(
                db,
                verdict,
                outcome.ActiveId,
                needsLearningOn: training.Automatic,
                now
            );
            training.Activated = verdict.Changes;
            training.Reason = verdict.Reason;
        }

        if (training.Activated)
        {
            db.AuditActivated(outcome.ActiveId, outcome.Model.Id, training.Reason);
            db.Add(
                new ModelActivation
                {
                    ModelId = outcome.Model.Id,
                    ActivatedAt = now,
                    TrainingId = id,
                }
            );
        }

        return training;
    }

    private async Task<Outcome> TrainAsync(Training training, CancellationToken cancellation)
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
        var isChallenge = request.Activate == ActivationRule.IfBetter;
        var features = request.Features ?? (isChallenge ? Challenge.Features(active.Model.Features) : null);
        var sample = await rows.ReadAsync(request with { Features = features }, active.Model, cancellation);
        var trainer = new Trainer
        {
            Folds = request.Folds,
            Sweep = request.Sweep,
            Progress = share => Report("fit", ReadShare + (share * (1 - ReadShare))),
        };
        if (isChallenge)
        {
            var unseenFrom = await UnseenDays.FirstAsync(db, active.Id, sample.Table, cancellation);
            var result = Challenge.Run(trainer, sample.Table, sample.ActiveWeights, unseenFrom);
            return new(await ToStoredAsync(training, result.Trained, sample, active.Id), active.Id, result.Verdict);
        }

        double[] PredictActive(int[] held) => [.. held.Select(row => sample.ActiveWeights[row])];
        var trained = trainer.Train(sample.Table, sample.ActiveWeights.Exists(double.IsNaN) ? null : PredictActive);
        return new(await ToStoredAsync(training, trained, sample, active.Id), active.Id, Verdict: null);
    }

    private async Task<StoredModel> ToStoredAsync(
        Training training,
        TrainedModel trained,
        TrainingSample sample,
        string activeId
    )
    {
        var report = trained.Report with
        {
            Holdout = trained.Report.Holdout! with { ActiveModelId = activeId },
            Warnings = [.. trained.Report.Warnings, .. WarningsOf(sample)],
        };
        var file = trained.Trees.ToOnnx();
        ScoringModel.Load(file, sample.Table.Features).Dispose();
        return new StoredModel
        {
            // The same rows give the same file, but each training has a report of its own.
            Id = StoredModel.IdOf(file, [training.Id.ToString()]),
            Name = TrainingBody.Of(training).Name,
            Source = ModelSource.Trained,
            Features = [.. sample.Table.Features],
            File = file,
            CreatedAt = await clock.NowAsync(),
            Report = JsonSerializer.Serialize(report, StoredJson.Options),
        };
    }

    private static IEnumerable<string> WarningsOf(TrainingSample sample)
    {
        if (sample.Share < 1)
        {
            yield return $"An even sample was used: {sample.Share:0.###%} of the notifications.";
        }

        if (sample.ActiveWeights.Exists(double.IsNaN))
        {
            yield return "The active model gives no probability for some rows, so it is not compared.";
        }

        if (sample.GapWarning is { } gaps)
        {
            yield return gaps;
        }
    }

    [LoggerMessage(LogLevel.Error, "Training {TrainingId} failed")]
    private partial void LogFailed(Exception exception, Guid trainingId);

    [LoggerMessage(
        LogLevel.Information,
        "Training {TrainingId} made model {ModelId}. Activated: {Activated}. {Reason}"
    )]
    private partial void LogJudged(Guid trainingId, string modelId, bool activated, string reason);

    /// <param name="Verdict">Null unless the model was to be activated if better.</param>
    private sealed record Outcome(StoredModel Model, string ActiveId, Verdict? Verdict);
}
