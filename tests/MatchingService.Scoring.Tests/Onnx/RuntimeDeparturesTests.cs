using MatchingService.Core;
using MatchingService.Scoring.Onnx;
using MatchingService.Scoring.Tests.Onnx.Exports;
using MatchingService.Scoring.Trees;
using static MatchingService.Scoring.Tests.Onnx.Exports.Exporters;
using static MatchingService.Scoring.Tests.Onnx.Exports.OnnxWriter;

namespace MatchingService.Scoring.Tests.Onnx;

/// <summary>
/// Expected weights are worked out here from the specification's formulas, and never by ONNX Runtime.
/// </summary>
public class RuntimeDeparturesTests
{
    // The scores of the three edges below, in every model of this class.
    private static readonly double[] Scores = [0.3, 0.1, 0.2];
    private static readonly (float?, double)[] ThreeEdges = [(20, 3), (50, 1), (50, 9)];
    private static readonly Forest Trees = Forest.Of(0.3f, 0.1f, 0.2f);
    private static readonly (string, object) Classes = ("classlabels_int64s", new[] { 0, 1 }),
        Logistic = ("post_transform", "LOGISTIC"),
        Softmax = ("post_transform", "SOFTMAX");

    private static readonly Dictionary<string, Case> Corrected = new()
    {
        ["tree regressor, LOGISTIC"] = new(Regressor(Trees, 2, Logistic), Sigmoid),
        ["tree regressor, LOGISTIC after a bias"] = new(Regressor(Trees, 2, Logistic, Biases(-3)), score =>
            Sigmoid(score - 3)
        ),
        ["votes that are all positive, LOGISTIC"] = new(Classifier(0, Logistic), Sigmoid),
        ["votes that are all positive, a bias, LOGISTIC"] = new(Classifier(0, Logistic, Biases(-3)), score =>
            Sigmoid(score - 3)
        ),
        ["class 0 votes, two biases of 0"] = new(Classifier(0, Logistic, Biases(0, 0)), Sigmoid),
        ["class 0 votes, two equal biases"] = new(Classifier(0, Logistic, Biases(-3, -3)), score => Sigmoid(score - 3)),
        ["class 0 votes, two biases, no transform"] = new(Classifier(0, Biases(0.1f, 0.1f)), score => score + 0.1),
        ["class 1 votes"] = new(Classifier(1, Logistic), Sigmoid),
        ["class 1 votes, SOFTMAX"] = new(Classifier(1, Softmax), score => Math.Exp(score) / (1 + Math.Exp(score))),
        ["class 1 votes, one bias"] = new(Classifier(1, Logistic, Biases(-3)), score => Sigmoid(score - 3)),
        ["class 1 votes, two biases"] = new(Classifier(1, Logistic, Biases(3, -3)), score => Sigmoid(score - 3)),
        ["class 1 votes, two biases in a tensor"] = new(
            Classifier(1, Logistic, ("base_values_as_tensor", Tensor.Of(3.0, -3.0))),
            score => Sigmoid(score - 3)
        ),
    };

    private static readonly Dictionary<string, byte[]> Refused = new()
    {
        ["two different base_values"] = Classifier(0, Logistic, Biases(3, -3)),
        ["TreeEnsembleClassifier has post_transform=SOFTMAX on a single score"] = Classifier(0, Softmax),
        ["TreeEnsembleRegressor has post_transform=SOFTMAX on a single score"] = Regressor(Trees, 2, Softmax),
        ["post_transform=SOFTMAX_ZERO"] = Regressor(Trees, 2, ("post_transform", "SOFTMAX_ZERO")),
        ["post_transform=PROBIT"] = Regressor(Forest.Of(0.6f, 0.7f, 0.8f), 2, ("post_transform", "PROBIT")),
        ["adds to the wrong class"] = Zipped(
            "X",
            OnnxWriter.Int64,
            Classes,
            Trees.Attributes("class", value => [1 - value, value]),
            Biases(0.1f)
        ),
        ["no vote for the second class"] = Zipped(
            "X",
            OnnxWriter.Int64,
            Classes,
            Trees.Attributes("class", value => value > 0.25 ? [1] : [1 - value, value])
        ),
        ["at which ONNX Runtime sends a missing value the wrong way"] = Stump(mode: 5, transform: 0),
        ["no prob_a"] = OnDistance(
            "SVMClassifier",
            ("classlabels_ints", new[] { 0, 1 }),
            ("kernel_params", new[] { 0f, 0f, 0f }),
            ("vectors_per_class", new[] { 1, 1 }),
            ("support_vectors", new[] { 0f, 0f }),
            ("coefficients", new[] { 1f, -1f }),
            ("rho", new[] { 0.3f }),
            Logistic
        ),
    };

    public static TheoryData<string> CorrectedForms => [.. Corrected.Keys];

    public static TheoryData<string> Causes => [.. Refused.Keys];

    [Theory]
    [MemberData(nameof(CorrectedForms))]
    public void Trees_are_scored_as_the_specification_says_on_both_paths(string form)
    {
        using var model = ScoringModel.Load(Corrected[form].File, AgeAndDistance);
        var expected = Scores.Select(Corrected[form].Weight).ToList();

        Edges.AssertClose(expected, model.Weigh(ThreeEdges));
        Edges.AssertClose(expected, new EdgeScorer(model, fastPath: null, [new()]).Weigh(ThreeEdges));
        Assert.NotNull(model.FastPath);
    }

    [Theory]
    [InlineData("LinearRegressor")]
    [InlineData("LinearClassifier")]
    [InlineData("SVMRegressor")]
    public void A_single_linear_score_gets_its_logistic(string name)
    {
        (string, object)[] own = name switch
        {
            "SVMRegressor" => [("rho", new[] { 0.3f }), ("kernel_params", new[] { 0f, 0f, 0f }), ("n_supports", 0)],
            "LinearClassifier" => [("intercepts", new[] { 0.3f }), ("classlabels_ints", new[] { 0, 1 })],
            _ => [("intercepts", new[] { 0.3f })],
        };
        using var model = ScoringModel.Load(
            OnDistance(name, [("coefficients", new[] { -0.01f }), Logistic, .. own]),
            ["distanceKm"]
        );

        Edges.AssertClose([Sigmoid(0.27), Sigmoid(0.29), Sigmoid(0.21)], model.Weigh(ThreeEdges));
    }

    [Fact]
    public void The_newer_tree_operator_gets_its_logistic()
    {
        using var model = ScoringModel.Load(Stump(mode: 0, transform: 2), ["age"]);

        Edges.AssertClose([Sigmoid(0.3), Sigmoid(0.1), Sigmoid(0.1)], model.Weigh(ThreeEdges));
    }

    // The first edge scores 1.5 for the first target and -1.5 for the second, and the others the reverse.
    [Theory]
    [InlineData(1, 0.047425873)]
    [InlineData(2, 0.182425524)]
    [InlineData(3, 0.047425873)]
    public void The_newer_tree_operator_numbers_its_transforms_as_the_specification_does(int transform, double first)
    {
        using var model = ScoringModel.Load(TwoTargets(transform), ["age"]);

        Edges.AssertClose([first, 1 - first, 1 - first], model.Weigh(ThreeEdges));
    }

    [Theory]
    [InlineData(0, 0.3, 0.3, 0.1)]
    [InlineData(1, 0.3, 0.1, 0.1)]
    [InlineData(2, 0.1, 0.3, 0.3)]
    [InlineData(3, 0.1, 0.1, 0.3)]
    [InlineData(4, 0.1, 0.3, 0.1)]
    public void The_newer_tree_operator_numbers_its_comparisons_as_the_specification_does(
        byte mode,
        double below,
        double at,
        double above
    )
    {
        using var model = ScoringModel.Load(Stump(mode, transform: 0), ["age"]);

        Edges.AssertClose([below, at, above], model.Weigh((20, 1), (30, 1), (40, 1)));
    }

    [Theory]
    [InlineData(true, 0.3)]
    [InlineData(false, 0.1)]
    public void At_a_test_for_inequality_a_missing_value_takes_the_branch_that_the_node_names(
        bool missingIsTrue,
        double ofMissing
    )
    {
        var split = new Split(0, Comparison.Neq, 30, missingIsTrue, new Leaf(0.3f), new Leaf(0.1f));
        using var model = ScoringModel.Load(Regressor(new(split)), AgeAndDistance);

        Edges.AssertClose([0.3, 0.1, ofMissing], model.Weigh((20, 1), (30, 1), (null, 1)));
        Assert.NotNull(model.FastPath);
    }

    [Theory]
    [MemberData(nameof(Causes))]
    public void A_form_with_no_clear_meaning_is_refused_when_new_and_named_when_already_stored(string cause)
    {
        string[] features = OnnxFile.Read(Refused[cause]).Inputs is ["X"] ? AgeAndDistance : ["distanceKm"];

        var refusal = Assert.Throws<BadInputException>(() => ScoringModel.Load(Refused[cause], features));
        using var stored = ScoringModel.LoadStored(Refused[cause], features);

        Assert.Contains(cause, refusal.Message);
        Assert.Equal(refusal.Message, stored.Defect);
    }

    // If a newer runtime mends one of these, its correction and its row in docs/models.md can go.
    [Fact]
    public void Left_to_itself_the_runtime_gets_these_forms_wrong()
    {
        var notEqual = new Split(0, Comparison.Neq, 30, MissingIsTrue: false, new Leaf(0.3f), new Leaf(0.1f));

        Assert.Equal(0.3, Uncorrected(Corrected["tree regressor, LOGISTIC"].File, 20, 1), 1e-6);
        Assert.Equal(0.5, Uncorrected(Corrected["class 0 votes, two biases of 0"].File, 20, 1), 1e-6);
        Assert.Equal(Sigmoid(0.3), Uncorrected(Corrected["class 1 votes, one bias"].File, 20, 1), 1e-6);
        Assert.Equal(0.3, Uncorrected(Regressor(new(notEqual)), float.NaN, 1), 1e-6);
        Assert.Equal(0.3, Uncorrected(Stump(mode: 5, transform: 0), float.NaN), 1e-6);
        Assert.Equal(Sigmoid(-1.5), Uncorrected(TwoTargets(transform: 1), 20), 1e-6);
        Assert.Equal(1, Uncorrected(Refused["no vote for the second class"], 20, 1), 1e-6);
    }

    private static double Uncorrected(byte[] file, params float[] row)
    {
        using var runtime = new RuntimeModel(OnnxFile.Read(file), AgeAndDistance[..row.Length]);
        var output = new double[1];
        runtime.Predict(row, output);
        return output[0];
    }

    private static double Sigmoid(double score) => 1 / (1 + Math.Exp(-score));

    private static (string, object) Biases(params float[] values) => ("base_values", values);

    private static byte[] Classifier(int votingClass, params (string, object)[] more)
    {
        var trees = Trees.Attributes("class").Where(attribute => attribute.Item1 != "class_ids");
        return Model(
            mlVersion: 3,
            Input("X", Float, -1, 2),
            Node(
                "TreeEnsembleClassifier",
                "X",
                "label,probabilities",
                [.. trees, ("class_ids", Enumerable.Repeat(votingClass, 3)), Classes, .. more]
            ),
            Output("label", OnnxWriter.Int64, -1),
            Output("probabilities", Float, -1, 2)
        );
    }

    private static byte[] OnDistance(string name, params (string, object)[] attributes) =>
        Model(
            Input("x", Float, -1, 1),
            Node(name, "x", name.EndsWith("Classifier", StringComparison.Ordinal) ? "label,Y" : "Y", attributes),
            Output("Y", Float, -1, -1)
        );

    /// <summary>One split at 30 in the TreeEnsemble operator, with 0.3 on its true side and 0.1 on the other.</summary>
    private static byte[] Stump(byte mode, int transform)
    {
        int[] zero = [0],
            one = [1];
        return Model(
            mlVersion: 5,
            Input("x", Float, -1, 1),
            Node(
                "TreeEnsemble",
                "x",
                "Y",
                ("n_targets", 1),
                ("post_transform", transform),
                ("tree_roots", zero),
                ("nodes_featureids", zero),
                ("nodes_modes", Tensor.OfBytes(mode)),
                ("nodes_splits", Tensor.Of(30f)),
                ("nodes_truenodeids", zero),
                ("nodes_trueleafs", one),
                ("nodes_falsenodeids", one),
                ("nodes_falseleafs", one),
                ("leaf_targetids", new[] { 0, 0 }),
                ("leaf_weights", Tensor.Of(0.3f, 0.1f))
            ),
            Output("Y", Float, -1, 1)
        );
    }

    private static byte[] TwoTargets(int transform) =>
        Model(
            mlVersion: 5,
            Input("x", Float, -1, 1),
            Node(
                "TreeEnsemble",
                "x",
                "Y",
                ("n_targets", 2),
                ("post_transform", transform),
                ("tree_roots", new[] { 0, 1 }),
                ("nodes_featureids", new[] { 0, 0 }),
                ("nodes_modes", Tensor.OfBytes(0, 0)),
                ("nodes_splits", Tensor.Of(30f, 30f)),
                ("nodes_truenodeids", new[] { 0, 2 }),
                ("nodes_trueleafs", new[] { 1, 1 }),
                ("nodes_falsenodeids", new[] { 1, 3 }),
                ("nodes_falseleafs", new[] { 1, 1 }),
                ("leaf_targetids", new[] { 0, 0, 1, 1 }),
                ("leaf_weights", Tensor.Of(1.5f, -1.5f, -1.5f, 1.5f))
            ),
            Output("Y", Float, -1, 2)
        );

    private sealed record Case(byte[] File, Func<double, double> Weight);
}
