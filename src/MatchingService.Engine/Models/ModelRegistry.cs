using MatchingService.Scoring;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Models;

/// <summary>
/// The model that scores now. The database is asked each time, so an activation holds at once on every replica.
/// </summary>
internal sealed class ModelRegistry
{
    public const string StarterId = "starter";

    private ActiveModel? loaded;

    public static async Task AddStarterIfEmptyAsync(MatchingDb db)
    {
        if (!await db.Models.AnyAsync())
        {
            var now = DateTimeOffset.UtcNow;
            db.Add(
                new StoredModel
                {
                    Id = StarterId,
                    Source = ModelSource.Starter,
                    Features = [.. StarterModel.Features],
                    File = StarterModel.Bytes,
                    CreatedAt = now,
                }
            );
            db.Add(new ModelActivation { ModelId = StarterId, ActivatedAt = now });
        }
    }

    /// <summary>
    /// The activations that were not rolled back, latest first. The first names the active model, and there is always
    /// one.
    /// </summary>
    public static IQueryable<ModelActivation> Standing(MatchingDb db) =>
        db
            .ModelActivations.Where(activation => activation.RolledBackAt == null)
            .OrderByDescending(activation => activation.Id);

    /// <summary>Loads a stored model whatever its defects, so that an upgrade never stops the runs.</summary>
    public static async Task<ScoringModel> LoadAsync(MatchingDb db, string id, CancellationToken cancellation)
    {
        var stored = await db.Models.AsNoTracking().SingleAsync(model => model.Id == id, cancellation);
        return ScoringModel.LoadStored(stored.File, stored.Features);
    }

    public async Task<ActiveModel> GetActiveAsync(MatchingDb db, CancellationToken cancellation)
    {
        var id = await Standing(db).Select(activation => activation.ModelId).FirstAsync(cancellation);

        // The one replaced is left to the collector, since a run may still be scoring with it.
        return loaded is { } current && current.Id == id
            ? current
            : loaded = new ActiveModel(id, await LoadAsync(db, id, cancellation));
    }
}

internal sealed record ActiveModel(string Id, ScoringModel Model);
