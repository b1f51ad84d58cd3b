namespace MatchingService.Scoring.Training;

/// <summary>How a model was trained, and how good it is.</summary>
/// <param name="Rows">The rows that it was fitted to. The holdout is not among them.</param>
/// <param name="Actions">How many of those were credited with an action.</param>
/// <param name="Settings">The settings with the least cross-validated log loss.</param>
/// <param name="Folds">The number of folds of the cross-validation.</param>
/// <param name="CrossValidation">Those settings on the folds left out. AUC is the mean of the folds.</param>
/// <param name="Sweep">Every setting tried, the paper's first.</param>
/// <param name="Holdout">The model on rows that took no part in fitting or choosing it.</param>
/// <param name="Importance">The features, most useful first.</param>
/// <param name="Warnings">Reasons to doubt the model.</param>
internal sealed record TrainingReport(
    int Rows,
    int Actions,
    TreeSettings Settings,
    int Folds,
    Evaluation? CrossValidation,
    IReadOnlyList<SweepResult> Sweep,
    HoldoutReport? Holdout,
    IReadOnlyList<FeatureImportance> Importance,
    IReadOnlyList<string> Warnings
);

/// <summary>One setting of the sweep, cross-validated.</summary>
internal sealed record SweepResult(TreeSettings Settings, double Auc, double LogLoss);

/// <summary>A feature's share of the gain of all splits.</summary>
internal sealed record FeatureImportance(string Feature, double Share);

/// <summary>The rows kept back from training.</summary>
/// <param name="From">The first day held out. Null if the rows were drawn at random instead.</param>
/// <param name="Rows">How many rows were held out.</param>
/// <param name="Actions">How many of them were credited with an action.</param>
/// <param name="Trained">The new model on these rows.</param>
/// <param name="Active">The model that was active at the time, on the same rows.</param>
/// <param name="ActiveModelId">Which model that was.</param>
internal sealed record HoldoutReport(
    DateOnly? From,
    int Rows,
    int Actions,
    Evaluation Trained,
    Evaluation? Active,
    string? ActiveModelId = null
);
