using MatchingService.Scoring.Onnx;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace MatchingService.Scoring.Training;

/// <summary>
/// A logistic model that adds one smooth curve for each feature. It learns from hundreds of actions what boosted trees
/// need thousands for, but knows no interactions. It is stored as one tree a feature, so it takes the fast path.
/// </summary>
internal sealed class AdditiveModel : FittedModel
{
    /// <summary>The time of a fit grows with the square of the features.</summary>
    public const int MostFeatures = 40;

    private readonly IReadOnlyList<string> features;
    private readonly Curve[] curves;
    private readonly double intercept;

    /// <summary>For each curve and step, what it adds to the log odds.</summary>
    private readonly double[][] effects;
    private readonly double[] variances;

    private AdditiveModel(TrainingTable table)
    {
        features = table.Features;
        curves = [.. Enumerable.Range(0, features.Count).Select(column => Curve.Of(table, column)).OfType<Curve>()];
        var fit = new AdditiveFit(table, curves);
        fit.Solve();
        intercept = fit.Intercept;
        effects = fit.Effects();
        variances = new double[features.Count];
        foreach (var (curve, ofCurve) in curves.Zip(effects))
        {
            var onRows = Enumerable
                .Range(0, table.Count)
                .Select(row => ofCurve[curve.StepOf(table.Row(row)[curve.Column])]);
            variances[curve.Column] = onRows.PopulationVariance();
        }
    }

    public static AdditiveModel Fit(TrainingTable table) => new(table);

    public override double[] Predict(TrainingTable table) =>
        [.. Enumerable.Range(0, table.Count).Select(row => Predict(table.Row(row)))];

    public override FeatureImportance[] Importance() => Shares(features, variances);

    public override byte[] ToOnnx()
    {
        var trees = curves.Zip(effects, (curve, ofCurve) =>
            new StepFunction(curve.Column, curve.Cuts, ofCurve[..^1], ofCurve[^1])
        );
        return OnnxFile.RecordFeatures(StepFunctionFile.Write([.. trees], intercept, features.Count), features);
    }

    private double Predict(ReadOnlySpan<float> row)
    {
        var logOdds = intercept;
        for (var curve = 0; curve < curves.Length; curve++)
        {
            logOdds += effects[curve][curves[curve].StepOf(row[curves[curve].Column])];
        }

        return SpecialFunctions.Logistic(logOdds);
    }
}
