using MatchingService.Core.Learning;
using MatchingService.Scoring;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Learning;
using MatchingService.Scoring.Training;

namespace MatchingService.Simulation.Loop;

/// <summary>
/// Holds the active model. After a day's run it reviews, trains and switches by the service's own rules.
/// </summary>
internal sealed class LoopLearner(LoopHistory history, int everyDays) : IDisposable
{
    private readonly List<LoopDecision> decisions = [];

    /// <summary>The models that were not rolled back, the active one last.</summary>
    private readonly List<Activation> activations =
    [
        new(ScoringModel.Load(StarterModel.Bytes, StarterModel.Features), Day: 0, DateOnly.MinValue),
    ];

    private DateTimeOffset? lastTrainedAt;

    public ScoringModel Active => activations[^1].Model;

    public IReadOnlyList<LoopDecision> Decisions => decisions;

    public void AfterRun(int day)
    {
        var (now, feedback) = (LoopHistory.RunTimeOf(day), history.FeedbackOn(day));
        Review(day, feedback);
        if (
            LearningRules.IsTrainingDue(lastTrainedAt, everyDays, now)
            && feedback.Shortfall(Challenge.FewestOfEachOutcome) is null
        )
        {
            lastTrainedAt = now;
            Train(day, feedback);
        }
    }

    public void Dispose() => activations.ForEach(activation => activation.Model.Dispose());

    private static double[] Predict(ScoringModel model, List<LoopNotification> rows)
    {
        var weights = new double[rows.Count];
        model.Predict(LoopHistory.TableOf(rows, model.Features).Values, weights);
        return weights;
    }

    private void Review(int day, ReportedFeedback feedback)
    {
        if (activations is not [.., var previous, var current])
        {
            return;
        }

        var from = LearningRules.ReviewFrom(
            LoopHistory.RunTimeOf(current.Day),
            LearningRules.MatureBy(LoopHistory.RunTimeOf(day))
        );
        var rows = history.Rows(feedback, from, LearningRules.MostRowsToReview, Active.Features);
        var table = LoopHistory.TableOf(rows, Active.Features);
        var verdict = Verdict.OnRollback(
            Challenge.Compare(table, Predict(Active, rows), Predict(previous.Model, rows))
        );
        if (verdict.Changes)
        {
            decisions.Add(new LoopDecision(day, Switched: true, verdict.Reason));
            activations.Remove(current);
            current.Model.Dispose();
        }
    }

    private void Train(int day, ReportedFeedback feedback)
    {
        var features = new FeatureSet(Challenge.Features(Active.Features));
        var rows = history.Rows(feedback, DateOnly.MinValue, LearningRules.MostRowsToTrain, features);
        var table = LoopHistory.TableOf(rows, features);
        var trainer = new Trainer { Folds = Challenge.Folds };
        var (trained, verdict) = Challenge.Run(trainer, table, Predict(Active, rows), activations[^1].UnseenFrom);
        decisions.Add(new LoopDecision(day, verdict.Changes, verdict.Reason));
        if (verdict.Changes)
        {
            var unseenFrom = trained.Report.Holdout?.From ?? LoopHistory.DateOf(day + 1);
            activations.Add(new Activation(ScoringModel.Load(trained.Trees.ToOnnx(), table.Features), day, unseenFrom));
        }
    }

    /// <param name="UnseenFrom">The first date that the model was not fitted to.</param>
    private sealed record Activation(ScoringModel Model, int Day, DateOnly UnseenFrom);
}
