using MatchingService.Api.Http;
using MatchingService.Engine.Models;
using MatchingService.Engine.Snapshot;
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
    /// <remarks>
    /// Every replica scores with it from its next run. A run under way keeps its model. It turns learning off.
    /// </remarks>
    /// <param name="id" example="starter">The model's id.</param>
    /// <response code="422">
    /// The model fails the checks of an upload, on today's donors and recipients. The detail says why.
    /// </response>
    public static async Task<
        Results<Ok<ModelUpload>, NotFound<ProblemDetails>, UnprocessableEntity<ProblemDetails>>
    > ActivateModel(
        string id,
        MatchingDb db,
        ServiceClock clock,
        ModelAdmission admission,
        CancellationToken cancellation
    )
    {
        if (await ModelView.FindAsync(db, id) is not { } view)
        {
            return Problems.NotFound("model", id);
        }

        // A retry changes no model, so it must not be refused. Otherwise the stored values, and the checks themselves,
        // may have changed since the upload. Checking can take seconds, so it holds no lock.
        IReadOnlyList<string> warnings = [];
        if (!view.Active)
        {
            using var model = await ModelRegistry.LoadAsync(db, id, cancellation);
            warnings = await admission.CheckAsync(model, cancellation);
        }

        return await db.InTransactionAsync(async () =>
        {
            await db.LockAsync(AdvisoryLock.Models);
            await ModelChange.TurnLearningOffAsync(db);
            var active = await ModelRegistry.NotRolledBack(db).Select(activation => activation.ModelId).FirstAsync();
            if (active != id)
            {
                db.AuditActivated(active, id);
                var now = await clock.NowAsync();
                db.Add(new ModelActivation { ModelId = id, ActivatedAt = now });
                if (await ModelUse.ExperimentOnActiveModelAsync(db, now) is { } experiment)
                {
                    var warning =
                        $"The running experiment '{experiment}' uses the active model, so its report will mix two.";
                    return TypedResults.Ok(new ModelUpload(view with { Active = true }, [.. warnings, warning]));
                }
            }

            return TypedResults.Ok(new ModelUpload(view with { Active = true }, warnings));
        });
    }

    /// <summary>Roll a model back to the one before it</summary>
    /// <remarks>
    /// Answers the model that is active afterwards. Naming the model to leave makes a retry safe: it never goes back
    /// twice. It turns learning off.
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

            var activations = await ModelRegistry.NotRolledBack(db).Take(2).ToListAsync();
            var top = activations[0];
            if (top.ModelId != id)
            {
                return await db.ModelActivations.AnyAsync(activation =>
                    activation.Id > top.Id && activation.ModelId == id
                )
                    ? TypedResults.Ok((await ModelView.FindAsync(db, top.ModelId))!)
                    : Problems.Conflict($"Only the active model can be rolled back, and that is '{top.ModelId}'.");
            }

            if (activations is not [_, var before])
            {
                return Problems.Conflict($"No model was active before '{id}'.");
            }

            top.RolledBackAt = await clock.NowAsync();
            db.AuditRolledBack(id, before.ModelId);
            await ModelChange.TurnLearningOffAsync(db);
            return TypedResults.Ok((await ModelView.FindAsync(db, before.ModelId))! with { Active = true });
        });
}
