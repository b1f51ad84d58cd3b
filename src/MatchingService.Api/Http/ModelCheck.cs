using MatchingService.Core;
using MatchingService.Engine.Models;
using MatchingService.Engine.Snapshot;
using MatchingService.Storage;

namespace MatchingService.Api.Http;

internal static class ModelCheck
{
    /// <summary>Refuses a model that does not exist. Null passes.</summary>
    public static async Task<FieldErrors> ModelAsync(
        this FieldErrors errors,
        MatchingDb db,
        string field,
        string? id
    ) =>
        errors.Require(
            id is null || await db.Models.AnyAsync(model => model.Id == id),
            field,
            $"must name a model, and there is no '{id}': GET /models lists them"
        );

    /// <summary>
    /// Refuses a model that could not be activated either. This can take seconds, so the caller holds no lock.
    /// </summary>
    public static async Task<FieldErrors> UsableModelAsync(
        this FieldErrors errors,
        MatchingDb db,
        ModelAdmission admission,
        string field,
        string id,
        CancellationToken cancellation
    )
    {
        if ((await errors.ModelAsync(db, field, id)).Any)
        {
            return errors;
        }

        using var model = await ModelRegistry.LoadAsync(db, id, cancellation);
        try
        {
            await admission.CheckAsync(model, cancellation);
            return errors;
        }
        catch (BadInputException exception)
        {
            return errors.Add(field, $"names a model that cannot be used. {exception.Message.TrimEnd('.')}");
        }
    }
}
