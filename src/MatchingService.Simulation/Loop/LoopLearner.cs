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
    private readonly List<Activation> standing =
    [
        new(ScoringModel.Load(StarterModel.Bytes, StarterModel.Features), Day: 0, DateOnly.MinValue),
    ];

    private int? lastTrainedOn;

    public ScoringModel Active => standing[^1].Model;

    public IReadOnlyList<LoopDecision> Decisions => decisions;

    public void AfterRun(int day)
    {
        Review(day);
        if (lastTrainedOn is null || day >= lastTrainedOn + everyDays)
        {
            Train(day);
        }
    }

    public void Dispose() => standing.ForEach(activation => activation.Model.Dispose());

    private static double[] Predict(ScoringModel model, List<LoopNotification> rows)
    {
        var weights = new double[rows.Count];
        model.Predict(LoopHistory.TableOf(rows, model.Features).Values, weights);
        return weights;
    }

    private void Review(int day)
    {
        if (standing is not [.., var previous, var current])
        {
            return;
        }

        var rows = history.Mature(
            Math.Max(current.Day, day - LoopHistory.DaysToMature - Challenge.ReviewDays + 1),
            day
        );
        var table = LoopHistory.TableOf(rows, Active.Features);
        var verdict = Verdict.OnRollback(
            Challenge.Compare(table, Predict(Active, rows), Predict(previous.Model, rows))
        );
        if (verdict.Changes)
        {
            decisions.Add(new LoopDecision(day, Switched: true, verdict.Reason));
            standing.Remove(current);
            current.Model.Dispose();
        }
    }

    private void Train(int day)
    {
        var rows = history.Mature(from: 0, day);
        var actions = rows.Count(row => row.Acted);
        if (rows.Count < Trainer.FewestRows || Math.Min(actions, rows.Count - actions) < Challenge.FewestOfEachOutcome)
        {
            return;
        }

        lastTrainedOn = day;
        var table = LoopHistory.TableOf(rows, new FeatureSet(Challenge.Features(Active.Features)));
        var trainer = new Trainer { Folds = Challenge.Folds };
        var (trained, verdict) = Challenge.Run(trainer, table, Predict(Active, rows), standing[^1].UnseenFrom);
        decisions.Add(new LoopDecision(day, verdict.Changes, verdict.Reason));
        if (verdict.Changes)
        {
            var unseenFrom = trained.Report.Holdout?.From ?? LoopHistory.DateOf(day + 1);
            standing.Add(new Activation(ScoringModel.Load(trained.Trees.ToOnnx(), table.Features), day, unseenFrom));
        }
    }

    /// <param name="UnseenFrom">The first date that the model was not fitted to.</param>
    private sealed record Activation(ScoringModel Model, int Day, DateOnly UnseenFrom);
}
