using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Models;

/// <summary>A model that the service activated, and what setting it against the one before it last showed.</summary>
internal sealed record ReviewedModel(string ModelId, DateTimeOffset At, string Reason);

/// <summary>Where learning stands, for the API and the gauges.</summary>
/// <param name="LastTraining">The latest that the service started by itself.</param>
/// <param name="Review">Of the active model.</param>
/// <param name="LastRollback">The latest that the service made by itself.</param>
/// <param name="RolledBack">Whether that was in the last week, which is how long it raises an alert.</param>
internal sealed record LearningFigures(
    LearningState State,
    Training? LastTraining,
    ReviewedModel? Review,
    ReviewedModel? LastRollback,
    bool RolledBack
)
{
    private const int AlertDays = 7;

    public bool TrainingFailed => State.Enabled && LastTraining?.Status == JobStatus.Failed;

    public static async Task<LearningFigures> ReadAsync(
        MatchingDb db,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var active = await ModelRegistry.NotRolledBack(db).AsNoTracking().FirstAsync(cancellation);
        var failed = await db
            .ModelActivations.AsNoTracking()
            .Where(activation => activation.FailedReview)
            .OrderByDescending(activation => activation.RolledBackAt)
            .FirstOrDefaultAsync(cancellation);
        return new(
            await db.Learning.AsNoTracking().SingleAsync(cancellation),
            await LearningCheck.AutomaticTrainings(db).FirstOrDefaultAsync(cancellation),
            ReviewOf(active),
            ReviewOf(failed),
            failed?.RolledBackAt > now.AddDays(-AlertDays)
        );
    }

    private static ReviewedModel? ReviewOf(ModelActivation? activation) =>
        activation is { ReviewedAt: { } at, Review: { } reason } ? new(activation.ModelId, at, reason) : null;
}
