using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Models;

/// <summary>
/// What depends on a model. A caller that acts on an answer holds the lock of models, then of experiments.
/// </summary>
internal static class ModelUse
{
    /// <summary>A running experiment that a change of the active model would reach; null where there is none.</summary>
    public static async Task<string?> ExperimentOnActiveModelAsync(MatchingDb db, DateTimeOffset now)
    {
        var regions = await db
            .Regions.AsNoTracking()
            .Where(region =>
                region.ModelId == null
                && db.Experiments.Any(experiment => experiment.RegionId == region.Id && experiment.StoppedAt == null)
            )
            .ToListAsync();
        foreach (var region in regions)
        {
            if (await ExperimentOnRegionsModelAsync(db, region, now) is { } experiment)
            {
                return experiment;
            }
        }

        return null;
    }

    /// <summary>The region's running experiment, if an arm of it has no model of its own.</summary>
    public static async Task<string?> ExperimentOnRegionsModelAsync(MatchingDb db, Region region, DateTimeOffset now)
    {
        var today = region.DateAt(now);
        var running = await db
            .Experiments.AsNoTracking()
            .Where(experiment => experiment.RegionId == region.Id && experiment.StoppedAt == null)
            .FirstOrDefaultAsync(experiment => experiment.From <= today && today <= experiment.To);
        return running?.Arms.Any(arm => arm.ModelId is null) == true ? running.Id : null;
    }

    /// <summary>
    /// Why the model cannot be deleted, as the rest of a sentence that starts with it. Null where it can.
    /// </summary>
    public static async Task<string?> WhyKeptAsync(MatchingDb db, string id)
    {
        if (await db.ModelActivations.AnyAsync(activation => activation.ModelId == id))
        {
            return "is or has been the active model";
        }

        if (await db.Regions.AsNoTracking().FirstOrDefaultAsync(region => region.ModelId == id) is { } user)
        {
            return $"is the model of region '{user.Id}'";
        }

        var experiments = await db.Experiments.AsNoTracking().OrderBy(experiment => experiment.Id).ToListAsync();
        if (experiments.Find(experiment => experiment.Arms.Any(arm => arm.ModelId == id)) is { } trial)
        {
            return $"is the model of an arm of experiment '{trial.Id}'";
        }

        var hasScored = await db.Runs.AnyAsync(run =>
            run.ModelId == id
            || (
                run.ExperimentId != null
                && db.ActionTallies.Any(tally => tally.RunId == run.Id && MatchingDb.ModelOf(run.Id, tally.Arm) == id)
            )
        );
        return hasScored ? "has scored notifications" : null;
    }
}
