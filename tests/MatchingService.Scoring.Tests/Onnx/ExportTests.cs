using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.FastTree;
using static MatchingService.Scoring.Tests.Onnx.Exports.Exporters;

namespace MatchingService.Scoring.Tests.Onnx;

public class ExportTests
{
    public static TheoryData<string> Shapes => [.. All.Keys, .. Uncovered.Keys];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Every_exporters_shape_gives_the_same_probabilities_on_both_paths(string shape)
    {
        using var model = ScoringModel.Load(All.GetValueOrDefault(shape) ?? Uncovered[shape], AgeAndDistance);
        (float?, double)[] edges = [(20, 1), (50, 1), (50, 9), (null, 9)];

        Edges.AssertClose([Young, Near, Far, Young], model.Weigh(edges));
        Edges.AssertClose([Young, Near, Far, Young], new EdgeScorer(model, fastPath: null, [new()]).Weigh(edges));
        Assert.Null(model.FastPathWarning);
        Assert.Equal(All.ContainsKey(shape), model.FastPath is not null);
    }

    [Fact]
    public void A_linear_model_behind_an_imputer_scores_a_missing_value()
    {
        using var model = ScoringModel.Load(Linear(imputes: true), AgeAndDistance);

        Edges.AssertClose([1 / (1 + Math.Exp(3 - 0.4 + 0.2))], model.Weigh((null, 2)));
    }

    [Fact]
    public void An_ML_NET_pipeline_exported_whole_needs_no_label()
    {
        var context = new MLContext(seed: 1);
        var rows = Enumerable
            .Range(0, 400)
            .Select(row => new Row
            {
                Age = 18 + (row % 50),
                DistanceKm = row % 13,
                Label = row % 50 > 25 && row % 3 > 0,
            })
            .ToList();
        var data = context.Data.LoadFromEnumerable(rows);
        var pipeline = context
            .Transforms.Concatenate("Features", "Age", "DistanceKm")
            .Append(
                context.BinaryClassification.Trainers.FastTree(
                    new FastTreeBinaryTrainer.Options { NumberOfTrees = 10, NumberOfThreads = 1 }
                )
            )
            .Fit(data);
        using var file = new MemoryStream();
        context.Model.ConvertToOnnx(pipeline, data, file);

        using var model = ScoringModel.Load(file.ToArray(), ["distanceKm", "age"]);

        var expected = pipeline.Transform(data).GetColumn<float>("Probability");
        Edges.AssertClose(
            expected.Select(chance => (double)chance),
            model.Weigh([.. rows.Select(row => ((float?)row.Age, (double)row.DistanceKm))])
        );
        Assert.NotNull(model.FastPath);
    }

    private sealed class Row
    {
        public float Age { get; set; }

        public float DistanceKm { get; set; }

        public bool Label { get; set; }
    }
}
