using MatchingService.Core;

namespace MatchingService.Scoring.Training;

internal sealed record TrainedModel(FittedModel Trees, TrainingReport Report);

/// <summary>
/// Chooses settings by cross-validation, fits them, and judges the result on a holdout that had no part in either.
/// </summary>
internal sealed record Trainer
{
    public const int DefaultFolds = 10,
        MostFolds = 20,
        FewestRows = 200,
        FewestOfEachOutcome = 30;

    // Trees take distance and a site's lift in coarse steps. That costs far more in choices among a donor's sites than
    // it does in log loss, so they must beat an additive model by this share of it.
    private const double AdditiveLead = 0.01;

    // The paper's settings suit millions of rows. The others are ever simpler, for those who have thousands or
    // hundreds.
    public static readonly TreeSettings[] Boosted =
    [
        TreeSettings.Paper,
        new(Trees: 120, Depth: 3, Leaves: 8, LearningRate: 0.05, MinLeafRows: 50),
        new(Trees: 60, Depth: 2, Leaves: 4, LearningRate: 0.05, MinLeafRows: 20),
        new(Trees: 120, Depth: 1, Leaves: 2, LearningRate: 0.1, MinLeafRows: 20),
    ];

    public int Folds { get; init; } = DefaultFolds;

    /// <summary>False to take the paper's settings without trying others.</summary>
    public bool Sweep { get; init; } = true;

    /// <summary>What a sweep tries.</summary>
    public TreeSettings[] Candidates { get; init; } = Boosted;

    /// <summary>Told the share done, from 0 to 1, before each fit. It may throw to stop the training.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Why these counts are too few to train on, or null if they are enough.</summary>
    public static string? Refusal(long rows, long actions, int fewestOfEach = FewestOfEachOutcome) =>
        rows < FewestRows || Math.Min(actions, rows - actions) < fewestOfEach
            ? $"Too little data to train on: {rows} rows, {actions} with action and {rows - actions} without. "
                + $"Training needs at least {FewestRows} rows, with {fewestOfEach} of each outcome."
            : null;

    /// <param name="predictActive">
    /// The active model's predictions for the given rows of the table, to show beside the new model's.
    /// </param>
    /// <param name="split">The holdout, where the caller chooses it. Both parts must hold both outcomes.</param>
    public TrainedModel Train(TrainingTable table, Func<int[], double[]>? predictActive = null, RowSplit? split = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Folds, 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Folds, MostFolds);
        if (Refusal(table.Count, table.Actions) is { } refusal)
        {
            throw new BadInputException(refusal);
        }

        var isOwnSplit = split is null;
        split ??= RowSplit.Holdout(table, fewestToFit: MostFolds);
        var fitted = split is null ? table : table.Take(split.Fitted);
        var rate = (double)fitted.Actions / fitted.Count;
        var tried = CrossValidate(fitted, Sweep ? Candidates : [TreeSettings.Paper], rate);

        // Weights are summed and compared as probabilities, so calibration counts and not only the ranking.
        var best = tried.MinBy(candidate =>
            candidate.Result.LogLoss * (candidate.Settings.Additive ? 1 - AdditiveLead : 1)
        );
        var trees = FittedModel.Of(fitted, best.Settings);

        HoldoutReport? holdout = null;
        if (split is not null)
        {
            var judged = table.Take(split.Judged);
            var active = predictActive is null ? null : Evaluation.Of(predictActive(split.Judged), judged.Labels, rate);
            holdout = new(
                split.From,
                judged.Count,
                judged.Actions,
                Evaluation.Of(trees.Predict(judged), judged.Labels, rate),
                active
            );
        }

        SweepResult[] sweep =
        [
            .. tried.Select(candidate => new SweepResult(
                candidate.Settings,
                candidate.Result.Auc,
                candidate.Result.LogLoss
            )),
        ];
        string[] warnings = [.. Warnings(best.Result, holdout, isOwnSplit)];
        return new(
            trees,
            new(
                fitted.Count,
                fitted.Actions,
                best.Settings,
                Folds,
                best.Result,
                sweep,
                holdout,
                trees.Importance(),
                warnings
            )
        );
    }

    private List<Candidate> CrossValidate(TrainingTable table, TreeSettings[] candidates, double rate)
    {
        var predictions = candidates.Select(_ => new double[table.Count]).ToArray();
        var aucs = new double[candidates.Length];
        var allFits = (Folds * candidates.Length) + 1;
        var fits = 0;
        foreach (var fold in RowSplit.Folds(table, Folds))
        {
            var fitted = table.Take(fold.Fitted);
            var judged = table.Take(fold.Judged);
            foreach (var (candidate, settings) in candidates.Index())
            {
                Progress?.Invoke((double)fits / allFits);
                fits++;
                var predicted = FittedModel.Of(fitted, settings).Predict(judged);
                aucs[candidate] += Evaluation.Of(predicted, judged.Labels, rate).Auc / Folds;
                foreach (var (row, prediction) in fold.Judged.Zip(predicted))
                {
                    predictions[candidate][row] = prediction;
                }
            }
        }

        return
        [
            .. candidates.Select(
                (settings, at) =>
                    new Candidate(settings, Evaluation.Of(predictions[at], table.Labels, rate) with { Auc = aucs[at] })
            ),
        ];
    }

    private static IEnumerable<string> Warnings(Evaluation crossValidation, HoldoutReport? holdout, bool isOwnSplit)
    {
        var judged = holdout?.Trained ?? crossValidation;
        if (judged.LogLoss >= judged.ConstantLogLoss)
        {
            yield return "The model predicts no better than a constant. It needs more rows or better features.";
        }

        if (judged.Auc > 0.99)
        {
            yield return "The model is almost never wrong. Check that no feature gives the outcome away.";
        }

        if (holdout?.Active?.LogLoss <= judged.LogLoss)
        {
            yield return "The active model does at least as well on the holdout.";
        }

        if (holdout is { From: null })
        {
            yield return "The dates leave no later days to hold out, so the holdout is a random "
                + (isOwnSplit ? "fifth of the rows." : "part of the donors.");
        }

        if (holdout?.Actions < 100)
        {
            yield return $"The holdout has only {holdout.Actions} actions, so small differences on it may be chance.";
        }
    }

    private readonly record struct Candidate(TreeSettings Settings, Evaluation Result);
}
