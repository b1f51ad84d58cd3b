using MatchingService.Api.Access;
using MatchingService.Api.Http;
using MatchingService.Engine;
using MatchingService.Engine.Models;
using MatchingService.Engine.Snapshot;
using MatchingService.Scoring;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Onnx;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Models;

internal static class ModelApi
{
    private const string Binary = "application/octet-stream";

    public static void MapModels(this IEndpointRouteBuilder routes)
    {
        var read = routes.MapGroup("/models").WithTags("Models").RequireAuthorization(Allow.AnyRole);
        read.MapGet("", ListModels);
        read.MapGet("/features", ListFeatures);
        read.MapGet("/learning", LearningApi.GetLearning);
        read.MapGet("/{id}", GetModel);

        var trainings = routes.MapGroup("/trainings").WithTags("Models").RequireAuthorization(Allow.AnyRole);
        trainings.MapGet("", TrainingApi.ListTrainings);
        trainings.MapGet("/{id}", TrainingApi.GetTraining);

        var admin = routes.MapGroup("/models").WithTags("Models").RequireAuthorization(Allow.Admin);
        admin.MapPost("", UploadModel).Accepts<Stream>(Binary, "*/*");
        admin.MapGet("/{id}/file", DownloadModel).Produces<Stream>(contentType: Binary).WithMetadata(new LoadsModel());
        admin.MapDelete("/{id}", DeleteModel);
        admin
            .MapGet("/training-rows", ExportApi.ExportTrainingRows)
            .Produces<string>(contentType: "text/csv")
            .ScopedByRows();
        admin.MapPost("/{id}/evaluate", EvaluationApi.EvaluateModel).WithMetadata(new LoadsModel());
        admin.MapPost("/{id}/score", EvaluationApi.ScoreRows);
        admin.MapGet("/{id}/unscored", UnscoredApi.ListUnscoredDonors).WithMetadata(new LoadsModel());
        admin.MapPost("/{id}/activate", ActivationApi.ActivateModel).WithMetadata(new LoadsModel());
        admin.MapPost("/{id}/rollback", ActivationApi.RollBackModel);
        admin.MapPost("/train", TrainingApi.TrainModel);
        admin.MapPut("/learning", LearningApi.PutLearning);

        routes
            .MapGet("/metrics/calibration", CalibrationApi.GetCalibration)
            .WithTags("Metrics")
            .RequireAuthorization(Allow.Viewer)
            .ScopedByRows();
    }

    /// <summary>List models</summary>
    private static async Task<Results<Ok<Page<ModelView>>, ValidationProblem>> ListModels(
        [AsParameters] Paging paging,
        MatchingDb db,
        CancellationToken cancellation
    )
    {
        if (paging.Read<string>(out var after) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        var last = db.Models.Where(model => model.Id == after);
        var models = db
            .Models.Where(model =>
                after == null
                || last.Any(seen =>
                    model.CreatedAt < seen.CreatedAt
                    || (model.CreatedAt == seen.CreatedAt && model.Id.CompareTo(seen.Id) > 0)
                )
            )
            .OrderByDescending(model => model.CreatedAt)
            .ThenBy(model => model.Id);
        return TypedResults.Ok(
            await paging.TakeAsync(ModelView.Of(models, db), model => model.Id, model => model, cancellation)
        );
    }

    /// <summary>List the features that a model may use</summary>
    /// <remarks>
    /// Beside these, <c>donor.NAME</c> and <c>recipient.NAME</c> name entries of <c>attributes</c> and
    /// <c>categories</c>. A missing value is NaN.
    /// </remarks>
    private static Results<Ok<Page<FeatureView>>, ValidationProblem> ListFeatures([AsParameters] Paging paging) =>
        paging.Read<int>(out var seen) is { Any: true } errors
            ? errors.ToProblem()
            : TypedResults.Ok(
                paging.Cut(
                    [.. FeatureCatalogue.Features.Index().Skip(seen)],
                    entry => entry.Index + 1,
                    entry => FeatureView.Of(entry.Item)
                )
            );

    /// <summary>Read a model, with the report of its training</summary>
    /// <param name="id" example="starter">The model's id.</param>
    private static async Task<Results<Ok<ModelView>, NotFound<ProblemDetails>>> GetModel(string id, MatchingDb db) =>
        await ModelView.FindAsync(db, id) is { } model ? TypedResults.Ok(model) : Problems.NotFound("model", id);

    /// <summary>Download a model's ONNX file</summary>
    /// <param name="id" example="starter">The model's id.</param>
    private static async Task<Results<FileContentHttpResult, NotFound<ProblemDetails>>> DownloadModel(
        string id,
        MatchingDb db
    )
    {
        if (
            await db.Models.Where(model => model.Id == id).Select(model => model.File).SingleOrDefaultAsync()
            is not { } file
        )
        {
            return Problems.NotFound("model", id);
        }

        await db.AuditExportAsync($"models/{id}");
        return TypedResults.File(file, Binary, $"{id}.onnx");
    }

    /// <summary>Upload an ONNX model</summary>
    /// <remarks>
    /// The file is the body. It is tried on the stored donors and recipients, and stored, but not activated. The same
    /// file and features give the same
    /// id.
    /// </remarks>
    /// <param name="features">
    /// The model's columns in order, such as <c>age,distanceKm,donor.loyalty</c>. Not needed for a file that was
    /// trained here, or whose inputs are named after features.
    /// </param>
    /// <param name="name">Your own label for the model.</param>
    /// <response code="200">The model was already stored.</response>
    /// <response code="422">The file cannot give the probability of action. The detail says why.</response>
    private static async Task<
        Results<Created<ModelUpload>, Ok<ModelUpload>, UnprocessableEntity<ProblemDetails>, ValidationProblem>
    > UploadModel(
        string? features,
        string? name,
        HttpContext http,
        MatchingDb db,
        RequestLimits limits,
        ServiceClock clock,
        ModelAdmission admission,
        HeavyWork heavy
    )
    {
        if (new FieldErrors().Text("name", name, StoredModel.MaxNameLength) is { Any: true } errors)
        {
            return errors.ToProblem();
        }

        await using var upload = await Upload.SaveAsync(http, limits.MaxModelBytes);
        return await heavy.RunAsync(
            WorkKind.Model,
            Footprint.OfModel(upload.Length),
            stop => StoreAsync(upload, features, name, db, clock, admission, stop),
            http.RequestAborted
        );
    }

    private static async Task<
        Results<Created<ModelUpload>, Ok<ModelUpload>, UnprocessableEntity<ProblemDetails>, ValidationProblem>
    > StoreAsync(
        FileStream upload,
        string? features,
        string? name,
        MatchingDb db,
        ServiceClock clock,
        ModelAdmission admission,
        CancellationToken cancellation
    )
    {
        var bytes = new byte[upload.Length];
        upload.Position = 0;
        await upload.ReadExactlyAsync(bytes, cancellation);

        var listed = features?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if ((listed is { Length: > 0 } ? listed : OnnxFile.Read(bytes).OwnFeatures) is not { } names)
        {
            return Problems.Invalid(
                "features",
                "is required, since the file does not name its columns. GET /models/features lists the choices"
            );
        }

        using var model = ScoringModel.Load(bytes, await FeatureNames.ResolveAsync(db, names));
        var warnings = await admission.CheckAsync(model, cancellation);
        var stored = new StoredModel
        {
            Id = StoredModel.IdOf(bytes, model.Features.Names),
            Name = name,
            Source = ModelSource.Uploaded,
            Features = [.. model.Features.Names],
            File = bytes,
            CreatedAt = await clock.NowAsync(cancellation),
        };
        var isNew = await db.InTransactionAsync(async () =>
        {
            if (await db.Models.AnyAsync(other => other.Id == stored.Id, cancellation))
            {
                return false;
            }

            db.Add(stored);
            db.AuditStored(stored);
            return true;
        });
        var answer = new ModelUpload((await ModelView.FindAsync(db, stored.Id))!, warnings);
        return isNew ? TypedResults.Created($"/models/{stored.Id}", answer) : TypedResults.Ok(answer);
    }

    /// <summary>Delete a model that was never used</summary>
    /// <remarks>Reports name the models that scored, and a rollback may return to one, so those stay.</remarks>
    /// <param name="id">The model's id.</param>
    /// <response code="204">There is no such model any more.</response>
    /// <response code="409">The model is in use, or has been.</response>
    private static Task<Results<NoContent, Conflict<ProblemDetails>>> DeleteModel(string id, MatchingDb db) =>
        db.InTransactionAsync<Results<NoContent, Conflict<ProblemDetails>>>(async () =>
        {
            await db.LockAsync(AdvisoryLock.Models);
            await db.LockAsync(AdvisoryLock.Experiments);
            if (await ModelUse.WhyKeptAsync(db, id) is { } cause)
            {
                return Problems.Conflict($"Model '{id}' {cause}, so it cannot be deleted.");
            }

            var stored = db.Models.Where(model => model.Id == id);
            var before = await stored
                .Select(model => new
                {
                    model.Name,
                    model.Source,
                    model.Features,
                })
                .SingleOrDefaultAsync();
            db.AuditChange("model", $"models/{id}", before, after: null);
            await stored.ExecuteDeleteAsync();
            return TypedResults.NoContent();
        });
}
