using MatchingService.Core.Learning;
using MatchingService.Storage;
using MatchingService.Storage.Queries;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Models;

/// <summary>What may stop the service from changing the active model, and the switch for its learning.</summary>
internal static class ModelChange
{
    /// <summary>
    /// Judging takes time and holds no lock. This takes the locks, so the change must be made in the same transaction.
    /// </summary>
    /// <param name="activeId">The model that was active when it was judged.</param>
    public static async Task<Verdict> ConfirmAsync(
        MatchingDb db,
        Verdict verdict,
        string activeId,
        bool needsLearningOn,
        DateTimeOffset now
    )
    {
        if (!verdict.Changes)
        {
            return verdict;
        }

        await db.LockAsync(AdvisoryLock.Models);
        await db.LockAsync(AdvisoryLock.Experiments);
        Verdict Held(string cause) => new(false, $"Nothing was changed, because {cause}. {verdict.Reason}");

        if (await ModelRegistry.NotRolledBack(db).Select(activation => activation.ModelId).FirstAsync() != activeId)
        {
            return Held("another model was made active meanwhile");
        }

        if (needsLearningOn && !await db.Learning.Select(state => state.Enabled).SingleAsync())
        {
            return Held("learning was turned off meanwhile");
        }

        return await ModelUse.ExperimentOnActiveModelAsync(db, now) is { } experiment
            ? Held($"the experiment '{experiment}' is running")
            : verdict;
    }

    /// <summary>An operator's own choice of model stands until they turn learning on again.</summary>
    public static Task TurnLearningOffAsync(MatchingDb db) => SetLearningAsync(db, state => state.Enabled = false);

    /// <summary>The caller holds <see cref="AdvisoryLock.Models"/>.</summary>
    public static async Task<LearningState> SetLearningAsync(MatchingDb db, Action<LearningState> change)
    {
        var state = await db.Learning.SingleAsync();
        var before = new { state.Enabled, state.EveryDays };
        change(state);
        db.Audit("learning.update", "models/learning", before, new { state.Enabled, state.EveryDays });
        return state;
    }
}
