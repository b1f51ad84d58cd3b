using MatchingService.Api.Http;
using MatchingService.Engine.Models;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Models;

/// <summary>
/// Changes the active model. The history is a stack: an activation goes on top, and a rollback strikes the top one out.
/// </summary>
internal static class ActivationApi
{
    /// <summary>Activate a model</summary>
    /// <remarks>Every replica scores with it from its next run. A run under way keeps its model.</remarks>
    /// <param name="id" example="starter">The model's id.</param>
    public static Task<Results<Ok<ModelView>, NotFound<ProblemDetails>>> ActivateModel(
        string id,
        MatchingDb db,
        ServiceClock clock
    ) =>
        db.InTransactionAsync<Results<Ok<ModelView>, NotFound<ProblemDetails>>>(async () =>
        {
            await db.LockAsync(AdvisoryLock.Models);
            if (await ModelView.FindAsync(db, id) is not { } model)
            {
                return Problems.NotFound("model", id);
            }

            if (!model.Active)
            {
                // The release that stored it may have had another ONNX Runtime. Better to hear of that now than from
                // the next run.
                (await ModelRegistry.LoadAsync(db, id, CancellationToken.None)).Dispose();
                db.Add(new ModelActivation { ModelId = id, ActivatedAt = await clock.NowAsync() });
            }

            return TypedResults.Ok(model with { Active = true });
        });

    /// <summary>Roll a model back to the one before it</summary>
    /// <remarks>
    /// Answers the model that is active afterwards. Naming the model to leave makes a retry safe: it never goes back
    /// twice.
    /// </remarks>
    /// <param name="id">The active model's id.</param>
    /// <response code="409">The model is not the active one, or there is none before it.</response>
    public static Task<Results<Ok<ModelView>, NotFound<ProblemDetails>, Conflict<ProblemDetails>>> RollBackModel(
        string id,
        MatchingDb db,
        ServiceClock clock
    ) =>
        db.InTransactionAsync<Results<Ok<ModelView>, NotFound<ProblemDetails>, Conflict<ProblemDetails>>>(async () =>
        {
            await db.LockAsync(AdvisoryLock.Models);
            if (!await db.Models.AnyAsync(model => model.Id == id))
            {
                return Problems.NotFound("model", id);
            }

            var standing = await ModelRegistry.Standing(db).Take(2).ToListAsync();
            var top = standing[0];
            if (top.ModelId != id)
            {
                return await db.ModelActivations.AnyAsync(activation =>
                    activation.Id > top.Id && activation.ModelId == id
                )
                    ? TypedResults.Ok((await ModelView.FindAsync(db, top.ModelId))!)
                    : Problems.Conflict($"Only the active model can be rolled back, and that is '{top.ModelId}'.");
            }

            if (standing is not [_, var before])
            {
                return Problems.Conflict($"No model was active before '{id}'.");
            }

            top.RolledBackAt = await clock.NowAsync();
            return TypedResults.Ok((await ModelView.FindAsync(db, before.ModelId))! with { Active = true });
        });
}
