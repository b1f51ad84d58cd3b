using MatchingService.Scoring.Learning;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Models;

/// <summary>
/// What the service does after a day's run while learning is on: it reviews the model that it last activated, and opens
/// a training if one is due.
/// </summary>
internal sealed class LearningCheck(
    MatchingDb db,
    TrainingRows rows,
    TrainingStarter trainings,
    ModelReview review,
    ServiceClock clock,
    HeavyWork heavy
)
{
    private static readonly Guid LockId = new("6c656172-6e69-8e67-8000-000000000000");

    /// <summary>The days that learning reads.</summary>
    public static TrainingBody RangeAt(DateTimeOffset now) => new() { From = LearningRules.TrainFrom(now) };

    public static IQueryable<Training> AutomaticTrainings(MatchingDb db) =>
        db.Trainings.AsNoTracking().Where(training => training.Automatic).OrderByDescending(training => training.Id);

    /// <summary>Any number of replicas may call this at once. One of them does the work.</summary>
    /// <returns>A training that needs a worker, if there is one.</returns>
    public async Task<Training?> RunAsync(CancellationToken cancellation)
    {
        await using var held = await JobLock.TryTakeAsync(db, LockId, cancellation);
        var state = await db.Learning.AsNoTracking().SingleAsync(cancellation);
        var now = await clock.NowAsync(cancellation);
        if (held is null || !state.Enabled || (state.CheckedAt <= now && now < state.CheckedAt + LearningRules.Leeway))
        {
            return null;
        }

        var feedback = await rows.FeedbackAsync(RangeAt(now), cancellation);
        await heavy.RunAsync(
            WorkKind.Model,
            Footprint.Training,
            stop => review.RunAsync(feedback, now, stop),
            cancellation
        );

        var latest = await AutomaticTrainings(db).FirstOrDefaultAsync(cancellation);
        var isDue = LearningRules.IsTrainingDue(latest?.StartedAt, state.EveryDays, now);
        var shortfall = isDue ? feedback.Shortfall(Challenge.FewestOfEachOutcome) : null;

        // One that is still open is queued again, in case its job was lost.
        var training = latest is { Status: JobStatus.Running } ? latest : null;
        if (isDue && shortfall is null)
        {
            var request = RangeAt(now) with
            {
                Name = $"Learnt on {now.UtcDateTime:yyyy-MM-dd}",
                Folds = Challenge.Folds,
                Activate = ActivationRule.IfBetter,
            };
            training = await trainings.OpenAsync(request, automatic: true);
        }

        await db.Learning.ExecuteUpdateAsync(
            set => set.SetProperty(row => row.CheckedAt, now).SetProperty(row => row.WaitingFor, shortfall),
            cancellation
        );
        return training;
    }
}
