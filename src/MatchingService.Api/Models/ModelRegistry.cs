using MatchingService.Scoring;

namespace MatchingService.Api.Models;

/// <summary>The model that scores now. The database is asked each time, so an activation holds at once on every replica.</summary>
internal sealed class ModelRegistry
{
    public const string StarterId = "starter";

    private ActiveModel? loaded;

    public static async Task AddStarterIfEmptyAsync(MatchingDb db)
    {
        if (!await db.Models.AnyAsync())
        {
            var now = DateTimeOffset.UtcNow;
            db.Add(new StoredModel { Id = StarterId, Source = ModelSource.Starter, Features = [.. StarterModel.Features], File = StarterModel.Bytes, CreatedAt = now });
            db.Add(new ModelActivation { ModelId = StarterId, ActivatedAt = now });
        }
    }

    public async Task<ActiveModel> GetActiveAsync(MatchingDb db, CancellationToken cancellation)
    {
        var id = await db.ModelActivations.Where(activation => activation.RolledBackAt == null)
            .OrderByDescending(activation => activation.Id).Select(activation => activation.ModelId).FirstAsync(cancellation);
        if (loaded is { } current && current.Id == id)
        {
            return current;
        }

        // The one replaced is left to the collector, since a run may still be scoring with it.
        var stored = await db.Models.AsNoTracking().SingleAsync(model => model.Id == id, cancellation);
        return loaded = new ActiveModel(id, ScoringModel.Load(stored.File, stored.Features));
    }
}

internal sealed record ActiveModel(string Id, ScoringModel Model);
