using System.Text.Json;
using MatchingService.Scoring.Training;

namespace MatchingService.Api.Commands.Train;

/// <summary>A training report as <c>matching train</c> prints it.</summary>
internal static class TrainReportText
{
    private static readonly JsonSerializerOptions Indented = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    public static string AsJson(TrainingReport report) => JsonSerializer.Serialize(report, Indented);

    public static string AsText(TrainingReport report) => string.Join(Environment.NewLine, Lines(report));

    private static IEnumerable<string> Lines(TrainingReport report)
    {
        yield return $"Fitted to {report.Rows:N0} rows, {report.Actions:N0} with action: {Describe(report.Settings)}.";
        if (report.CrossValidation is { } folds)
        {
            yield return $"\nCross-validation, {report.Folds} folds: {Describe(folds)}";
            foreach (var tried in report.Sweep)
            {
                var mark = tried.Settings == report.Settings ? '*' : ' ';
                yield return $"  {mark} AUC {tried.Auc:F3}, log loss {tried.LogLoss:F4}: {Describe(tried.Settings)}";
            }
        }

        if (report.Holdout is { } holdout)
        {
            yield return $"\nHoldout, {holdout.Rows:N0} rows{(holdout.From is { } from ? $" from {from:O}" : "")}: "
                + $"{Describe(holdout.Trained)}";
        }

        yield return $"\nCalibration on the {(report.Holdout is null ? "folds left out" : "holdout")}\n  {"Rows", 9} "
            + $"{"Predicted", 10} {"Observed", 10}";
        foreach (var bin in (report.Holdout?.Trained ?? report.CrossValidation)!.Calibration)
        {
            yield return $"  {bin.Rows, 9:N0} {bin.Predicted, 10:0.00%} {bin.Observed, 10:0.00%}";
        }

        yield return "\nImportance, as a share of the gain";
        foreach (var feature in report.Importance)
        {
            yield return $"  {feature.Share, 6:0.0%}  {feature.Feature}";
        }

        foreach (var warning in report.Warnings)
        {
            yield return $"\nWarning: {warning}";
        }
    }

    private static string Describe(Evaluation result) =>
        $"AUC {result.Auc:F3}, log loss {result.LogLoss:F4} (a constant scores {result.ConstantLogLoss:F4}), "
        + $"predicted {result.Predicted:0.00%}, observed {result.Observed:0.00%}";

    private static string Describe(TreeSettings settings) =>
        $"{settings.Trees} trees of depth {settings.Depth}, learning rate {settings.LearningRate}, "
        + $"at least {settings.MinLeafRows} rows a leaf";
}
