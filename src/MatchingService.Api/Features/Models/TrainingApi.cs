using System.Diagnostics;
using MatchingService.Api.Http;
using MatchingService.Api.Jobs;
using MatchingService.Engine.Models;
using MatchingService.Scoring.Training;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Models;

internal static class TrainingApi
{
    /// <summary>Train a model on the notifications and their feedback</summary>
    /// <remarks>
    /// Leaves out failed and cancelled notifications, those still inside the attribution window, and days whose
    /// feedback is missing. The new model is shown beside the active one on the same holdout. It is activated only
    /// under <c>if-better</c>, on a clear win. Asking again while it runs starts no second job.
    /// </remarks>
    /// <param name="wait">Seconds to wait for the job: none unless given, and at most 600.</param>
    /// <response code="200">The job has ended: see its <c>status</c>.</response>
    /// <response code="202">The job is running. Follow <c>Location</c>.</response>
    /// <response code="409">A different training is running.</response>
    /// <response code="422">There is too little data, or a feature is unknown.</response>
    public static async Task<
        Results<
            Accepted<TrainingView>,
            Ok<TrainingView>,
            Conflict<ProblemDetails>,
            UnprocessableEntity<ProblemDetails>,
            ValidationProblem
        >
    > TrainModel(TrainingBody? body, double? wait, MatchingDb db, JobQueue jobs, CancellationToken cancellation)
    {
        var request = body ?? new();
        if (
            await Validate(request).Range("wait", wait, 0, 600).RegionAsync(db, request.Region, cancellation) is
            { Any: true } errors
        )
        {
            return errors.ToProblem();
        }

        request = request with
        {
            Features = request.Features is null ? null : await FeatureNames.ResolveAsync(db, request.Features),
        };
        var training = await jobs.StartTrainingAsync(request);
        if (TrainingBody.Of(training).ToJson() != request.ToJson())
        {
            return Problems.Conflict($"Another training is running: see /trainings/{training.Id}.");
        }

        var id = training.Id;
        var waited = Stopwatch.StartNew();
        while (training.Status == JobStatus.Running && waited.Elapsed.TotalSeconds < wait)
        {
            await Task.Delay(100, cancellation);
            training = await db.Trainings.AsNoTracking().SingleAsync(row => row.Id == id, cancellation);
        }

        var view = TrainingView.Of(training);
        return view.Status == JobStatus.Running
            ? TypedResults.Accepted($"/trainings/{id}", view)
            : TypedResults.Ok(view);
    }

    /// <summary>List training jobs, latest first</summary>
    public static async Task<Results<Ok<Page<TrainingView>>, ValidationProblem>> ListTrainings(
        [AsParameters] Paging paging,
        MatchingDb db,
        CancellationToken cancellation
    ) =>
        paging.Read<Guid?>(out var before) is { Any: true } errors
            ? errors.ToProblem()
            : TypedResults.Ok(
                await paging.TakeAsync(
                    db.Trainings.AsNoTracking()
                        .Where(row => before == null || row.Id < before)
                        .OrderByDescending(row => row.Id),
                    row => row.Id,
                    TrainingView.Of,
                    cancellation
                )
            );

    /// <summary>Read a training job, with its progress</summary>
    /// <param name="id">The job's id.</param>
    public static async Task<Results<Ok<TrainingView>, NotFound<ProblemDetails>>> GetTraining(
        string id,
        MatchingDb db,
        CancellationToken cancellation
    ) =>
        Guid.TryParse(id, out var key) && await db.Trainings.FindAsync([key], cancellation) is { } training
            ? TypedResults.Ok(TrainingView.Of(training))
            : Problems.NotFound("training", id);

    private static FieldErrors Validate(TrainingBody body) =>
        new FieldErrors()
            .Text("name", body.Name, StoredModel.MaxNameLength)
            .Require(
                body.Features is null || (body.Features.Count > 0 && !body.Features.Any(string.IsNullOrWhiteSpace)),
                "features",
                "must be one or more names"
            )
            .Dates(body.From, body.To)
            .Range("folds", body.Folds, 2, Trainer.MostFolds)
            .Range("maxRows", body.MaxRows, Trainer.FewestRows, TrainingBody.MostRows);
}
