using MatchingService.Scoring.Onnx;
using MatchingService.Scoring.Training;

namespace MatchingService.Scoring;

/// <summary>The model that a new service scores with until it has one of its own.</summary>
internal static class StarterModel
{
    private const int TrainingRows = 40_000,
        HoldoutRows = 100_000;

    public static string Description =>
        "The starter model has seen no real donor. It was trained on synthetic data that follows the effect sizes in McElfresh et al., "
        + "Matching Algorithms for Blood Donation. Train or upload your own once you have feedback.";

    public static byte[] Bytes { get; } = ReadEmbedded();

    public static IReadOnlyList<string> Features { get; } = OnnxFile.Read(Bytes).RecordedFeatures!;

    /// <summary>Trains it again. Each row is labelled with its chance of action, so no sampling noise ranks one recipient above another.</summary>
    public static TrainedModel Train()
    {
        var chances = SyntheticNotifications.WithChances(TrainingRows, seed: 1);
        var trees = BoostedTrees.Fit(chances, TreeSettings.Paper);
        var fresh = SyntheticNotifications.WithOutcomes(HoldoutRows, seed: 2);
        var judged = Evaluation.Of(trees.Predict(fresh), fresh.Labels, SyntheticNotifications.MeanRate);
        var holdout = new HoldoutReport(From: null, fresh.Count, fresh.Actions, judged, Active: null);
        var actions = (int)Math.Round(chances.Labels.Sum());
        return new(
            trees,
            new(
                chances.Count,
                actions,
                TreeSettings.Paper,
                Folds: 0,
                null,
                [],
                holdout,
                trees.Importance(),
                [Description]
            )
        );
    }

    private static byte[] ReadEmbedded()
    {
        using var resource = typeof(StarterModel).Assembly.GetManifestResourceStream("starter.onnx")!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }
}
