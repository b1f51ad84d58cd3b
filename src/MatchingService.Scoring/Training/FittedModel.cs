namespace MatchingService.Scoring.Training;

/// <summary>A model as it was fitted, before it is written to a file.</summary>
internal abstract class FittedModel
{
    public static FittedModel Of(TrainingTable table, TreeSettings settings) =>
        settings.Additive ? AdditiveModel.Fit(table) : BoostedTrees.Fit(table, settings);

    public abstract double[] Predict(TrainingTable table);

    /// <summary>The features, most useful first.</summary>
    public abstract FeatureImportance[] Importance();

    /// <summary>An ONNX file with one input and one output, which records the names of its features.</summary>
    public abstract byte[] ToOnnx();

    protected static FeatureImportance[] Shares(IReadOnlyList<string> features, double[] gains)
    {
        var total = gains.Sum();
        return
        [
            .. features
                .Zip(gains, (name, gain) => new FeatureImportance(name, total > 0 ? gain / total : 0))
                .OrderByDescending(one => one.Share),
        ];
    }
}
