using System.Diagnostics;
using MatchingService.Api.Jobs;
using MatchingService.Api.Regions;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Models;

internal static class TrainingApi
{
    /// <summary>Train a model on the notifications and their feedback</summary>
    /// <remarks>
    /// Leaves out failed and cancelled notifications, and those still inside the attribution window. The new model is
    /// shown beside the active one on the same holdout, and is not activated. Asking again while it runs starts no second job.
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
    > TrainModel(
        TrainingBody? body,
        double? wait,
        MatchingDb db,
        TrainingStarter starter,
        CancellationToken cancellation
    )
    {
        var request = body ?? new();
        if (
            await request.Validate().Range("wait", wait, 0, 600).RegionAsync(db, request.Region, cancellation) is
            { Any: true } errors
        )
        {
            return errors.ToProblem();
        }

        request = request with
        {
            Features = request.Features is null ? null : await FeatureNames.ResolveAsync(db, request.Features),
        };
        var training = await starter.StartAsync(request);
        if (TrainingBody.Of(training).ToJson() != request.ToJson())
        {
            return Problems.Conflict($"Another training is running: see /trainings/{training.Id}.");
        }

        var (id, waited) = (training.Id, Stopwatch.StartNew());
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
}
