using MatchingService.Core.Learning;
using MatchingService.Scoring.Learning;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using Microsoft.Extensions.Logging;

namespace MatchingService.Engine.Models;

/// <summary>
/// Sets a model that won its place against the one before it, on the notifications since, and goes back if it does
/// clearly worse. A model that was activated by hand is left alone.
/// </summary>
internal sealed partial class ModelReview(
    MatchingDb db,
    TrainingRows rows,
    ModelRegistry models,
    EngineOptions options,
    ILogger<ModelReview> logger
)
{
    /// <summary>Does nothing more on a day on which it has run.</summary>
    public async Task RunAsync(ReportedFeedback feedback, DateTimeOffset now, CancellationToken cancellation)
    {
        var activations = await ModelRegistry.NotRolledBack(db).AsNoTracking().Take(2).ToListAsync(cancellation);
        if (
            activations is not [{ TrainingId: not null } current, var previous]
            || current.ReviewedAt?.UtcDateTime.Date == now.UtcDateTime.Date
        )
        {
            return;
        }

        var active = await models.GetAsync(db, current.ModelId, cancellation);
        using var before = await ModelRegistry.LoadAsync(db, previous.ModelId, cancellation);

        // Under long notice, the latest mature days lie that much further back.
        var matureBy = options.MatureBy(now);
        var reviewed = LearningRules
            .ReviewFrom(DateTimeOffset.MinValue, matureBy)
            .ToDateTime(default, DateTimeKind.Utc);
        var notice = await db
            .Runs.Where(run => run.VisitsEndAt > reviewed && run.VisitsEndAt <= matureBy)
            .MaxAsync(run => (TimeSpan?)(run.VisitsEndAt - run.ExpiresAt), cancellation);
        var request = new TrainingBody
        {
            Features = active.Model.Features.Names,
            From = LearningRules.ReviewFrom(current.ActivatedAt, matureBy - (notice ?? TimeSpan.Zero)),
            MaxRows = LearningRules.MostRowsToReview,
        };
        var sample = await rows.ReadAsync(request, before, cancellation, feedback);
        var weights = new double[sample.Table.Count];
        if (weights.Length > 0)
        {
            active.Model.Predict(sample.Table.Values, weights);
        }

        var judged = Verdict.OnRollback(Challenge.Compare(sample.Table, weights, sample.ActiveWeights));
        if (
            await db.InTransactionAsync(() => RecordAsync(current, previous.ModelId, judged, now)) is
            { Changes: true } verdict
        )
        {
            LogRolledBack(current.ModelId, previous.ModelId, verdict.Reason);
        }
    }

    private async Task<Verdict> RecordAsync(
        ModelActivation reviewed,
        string previousId,
        Verdict judged,
        DateTimeOffset now
    )
    {
        var verdict = await ModelChange.ConfirmAsync(db, judged, reviewed.ModelId, needsLearningOn: true, now);
        var activation = await db.ModelActivations.SingleAsync(row => row.Id == reviewed.Id);
        activation.ReviewedAt = now;
        activation.Review = verdict.Reason;
        if (verdict.Changes)
        {
            activation.RolledBackAt = now;
            activation.FailedReview = true;
            db.AuditRolledBack(reviewed.ModelId, previousId, verdict.Reason);
        }

        return verdict;
    }

    [LoggerMessage(LogLevel.Warning, "Model {ModelId} was rolled back to {PreviousId}. {Reason}")]
    private partial void LogRolledBack(string modelId, string previousId, string reason);
}
