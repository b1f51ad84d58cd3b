using System.Collections.Concurrent;
using MatchingService.Scoring;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Models;

/// <summary>
/// The models that score now. The database is asked each time, so an activation holds at once on every replica.
/// </summary>
internal sealed class ModelRegistry(EngineOptions options) : IDisposable
{
    public const string StarterId = "starter";

    // Enough for an experiment's ten arms, beside its region's model and the active one.
    private const int MostLoaded = 12;

    private readonly ConcurrentDictionary<string, ActiveModel> loaded = [];

    // Loading takes many times a model's size, so callers who all miss the same one must not each load it.
    private readonly SemaphoreSlim loading = new(1);

    /// <summary>How long the actions that the models predict may take.</summary>
    public int AttributionDays => options.AttributionDays;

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
    public static IQueryable<ModelActivation> NotRolledBack(MatchingDb db) =>
        db
            .ModelActivations.Where(activation => activation.RolledBackAt == null)
            .OrderByDescending(activation => activation.Id);

    /// <summary>Loads a stored model whatever its defects, so that an upgrade never stops the runs.</summary>
    public static async Task<ScoringModel> LoadAsync(MatchingDb db, string id, CancellationToken cancellation)
    {
        var stored = await db.Models.AsNoTracking().SingleAsync(model => model.Id == id, cancellation);
        return ScoringModel.LoadStored(stored.File, stored.Features);
    }

    public Task<ActiveModel> GetActiveAsync(MatchingDb db, CancellationToken cancellation) =>
        GetAsync(db, id: null, cancellation);

    /// <param name="id">Null for the active model.</param>
    public async Task<ActiveModel> GetAsync(MatchingDb db, string? id, CancellationToken cancellation)
    {
        id ??= await NotRolledBack(db).Select(activation => activation.ModelId).FirstAsync(cancellation);
        if (loaded.TryGetValue(id, out var known))
        {
            return known;
        }

        // With its connection in hand, so that whoever loads never waits for those of the callers behind it.
        await db.Database.OpenConnectionAsync(cancellation);
        try
        {
            await loading.WaitAsync(cancellation);
            try
            {
                return loaded.GetValueOrDefault(id) ?? await AddAsync(db, id, cancellation);
            }
            finally
            {
                loading.Release();
            }
        }
        finally
        {
            await db.Database.CloseConnectionAsync();
        }
    }

    public void Dispose() => loading.Dispose();

    private async Task<ActiveModel> AddAsync(MatchingDb db, string id, CancellationToken cancellation)
    {
        // Those dropped are left to the collector, since a run may still be scoring with them.
        if (loaded.Count >= MostLoaded)
        {
            loaded.Clear();
        }

        var source = await db
            .Models.Where(model => model.Id == id)
            .Select(model => model.Source)
            .SingleAsync(cancellation);
        return loaded.GetOrAdd(id, new ActiveModel(id, await LoadAsync(db, id, cancellation), source));
    }
}

internal sealed record ActiveModel(string Id, ScoringModel Model, ModelSource Source);
