using MatchingService.Scoring.Onnx;
using Microsoft.ML;
using Microsoft.ML.Calibrators;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.LightGbm;

namespace MatchingService.Scoring.Training;

/// <summary>One LightGBM fit. Its native library loads at the first fit, so serving never needs it.</summary>
internal sealed class BoostedTrees(
    MLContext context,
    BinaryPredictionTransformer<CalibratedModelParametersBase<LightGbmBinaryModelParameters, PlattCalibrator>> model,
    IReadOnlyList<string> features
) : FittedModel
{
    private const string Probability = "Probability";

    /// <summary>
    /// The same table and settings give the same trees. One thread keeps that so, and leaves the other cores to the
    /// daily runs.
    /// </summary>
    public static BoostedTrees Fit(TrainingTable table, TreeSettings settings)
    {
        var context = new MLContext(seed: 1);
        var trainer = context.BinaryClassification.Trainers.LightGbm(
            new LightGbmBinaryTrainer.Options
            {
                NumberOfIterations = settings.Trees,
                NumberOfLeaves = settings.Leaves,
                LearningRate = settings.LearningRate,
                MinimumExampleCountPerLeaf = settings.MinLeafRows,
                Booster = new GradientBooster.Options { MaximumTreeDepth = settings.Depth, L2Regularization = 1 },
                ExampleWeightColumnName = nameof(Example.Weight),
                Sigmoid = 1,
                HandleMissingValue = true,
                UseCategoricalSplit = false,
                NumberOfThreads = 1,
                Deterministic = true,
                ForceRowWise = true,
                Seed = 1,
            }
        );
        try
        {
            return new(
                context,
                trainer.Fit(View<Example>(context, Examples(table), table.Features.Count)),
                table.Features
            );
        }
        catch (Exception exception)
            when (exception.GetBaseException() is DllNotFoundException or BadImageFormatException)
        {
            throw new PlatformNotSupportedException(
                "Training needs LightGBM, which runs on x64 only and, on Linux, needs the package libgomp1. "
                    + "Train on such a machine and upload the ONNX file: scoring works everywhere.",
                exception
            );
        }
    }

    public override double[] Predict(TrainingTable table)
    {
        var rows = Enumerable.Range(0, table.Count).Select(row => new Input { Features = table.Row(row).ToArray() });
        return
        [
            .. model
                .Transform(View(context, rows, features.Count))
                .GetColumn<float>(Probability)
                .Select(probability => (double)probability),
        ];
    }

    public override FeatureImportance[] Importance()
    {
        var gains = new double[features.Count];
        foreach (var tree in model.Model.SubModel.TrainedTreeEnsemble.Trees)
        {
            for (var node = 0; node < tree.NumberOfNodes; node++)
            {
                gains[tree.NumericalSplitFeatureIndexes[node]] += tree.SplitGains[node];
            }
        }

        return Shares(features, gains);
    }

    public override byte[] ToOnnx()
    {
        using var file = new MemoryStream();
        context.Model.ConvertToOnnx(model, View<Input>(context, [], features.Count), file, Probability);
        return OnnxFile.RecordFeatures(file.ToArray(), features);
    }

    // A row whose label is a chance counts as an action with that weight, and as none with the rest.
    private static IEnumerable<Example> Examples(TrainingTable table)
    {
        for (var row = 0; row < table.Count; row++)
        {
            var chance = table.Labels[row];
            if (chance > 0)
            {
                yield return new()
                {
                    Features = table.Row(row).ToArray(),
                    Label = true,
                    Weight = chance,
                };
            }

            if (chance < 1)
            {
                yield return new()
                {
                    Features = table.Row(row).ToArray(),
                    Label = false,
                    Weight = 1 - chance,
                };
            }
        }
    }

    private static IDataView View<TRow>(MLContext context, IEnumerable<TRow> rows, int width)
        where TRow : Input
    {
        var schema = SchemaDefinition.Create(typeof(TRow));
        schema[nameof(Input.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, width);
        return context.Data.LoadFromEnumerable(rows, schema);
    }

    private class Input
    {
        public float[] Features { get; set; } = [];
    }

    private sealed class Example : Input
    {
        public bool Label { get; set; }

        public float Weight { get; set; }
    }
}
