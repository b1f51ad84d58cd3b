using MatchingService.Scoring.Onnx;
using MatchingService.Scoring.Training;

namespace MatchingService.Scoring;

/// <summary>The model that a new service scores with until it has one of its own.</summary>
internal static class StarterModel
{
    private const int TrainingRows = 40_000, Seed = 1;

    public static string Description =>
        "The starter model has seen no real donor. It was trained on synthetic data that follows the effect sizes in McElfresh et al., " +
        "Matching Algorithms for Blood Donation. Train or upload your own once you have feedback.";

    public static byte[] Bytes { get; } = ReadEmbedded();

    public static IReadOnlyList<string> Features { get; } = OnnxFile.Read(Bytes).RecordedFeatures!;

    /// <summary>Trains it again. Each row is labelled with its chance of action, so no sampling noise ranks one recipient above another.</summary>
    public static BoostedTrees Train() => BoostedTrees.Fit(SyntheticNotifications.WithChances(TrainingRows, Seed), TreeSettings.Paper);

    private static byte[] ReadEmbedded()
    {
        using var resource = typeof(StarterModel).Assembly.GetManifestResourceStream("starter.onnx")!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }
}
