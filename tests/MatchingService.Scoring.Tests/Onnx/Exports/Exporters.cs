using MatchingService.Scoring.Trees;
using static MatchingService.Scoring.Tests.Onnx.Exports.OnnxWriter;

namespace MatchingService.Scoring.Tests.Onnx.Exports;

/// <summary>One small model over age and distanceKm, rebuilt in the shape that each exporter gives it.</summary>
internal static class Exporters
{
    public const float Young = 0.02f,
        Near = 0.08f,
        Far = 0.05f;

    public static readonly string[] AgeAndDistance = ["age", "distanceKm"];

    private static readonly (string, object) Classes = ("classlabels_int64s", new[] { 0, 1 }),
        Logistic = ("post_transform", "LOGISTIC");

    public static readonly Dictionary<string, byte[]> All = new()
    {
        ["LightGBM"] = Model(
            Input("input", Float, -1, 2),
            Classifier("input", Logits().Attributes("class"), Classes, Logistic),
            Constant("one", 1),
            Node("Mul", "probabilities,one", "scaled"),
            Node("Identity", "scaled", "table"),
            Node("Cast", "label", "output_label", ("to", Int64Type)),
            Node("ZipMap", "table", "output_probability", Classes),
            Output("output_label", Int64Type, -1),
            MapsOutput("output_probability", Int64Type)
        ),
        ["XGBoost"] = Tensors(
            [-1, 2],
            Classifier(
                "input",
                Logits(Comparison.Lt, less: -3).Attributes("class"),
                Classes,
                Logistic,
                ("base_values", new[] { -3f })
            )
        ),
        ["CatBoost"] = Zipped(
            "features",
            Int64Type,
            Classes,
            Logits(Comparison.Gt).Attributes("class", value => [-value, value]),
            Logistic
        ),
        ["scikit-learn forest"] = Zipped("X", Int64Type, Classes, Forest.Of(Young, Near, Far).Attributes("class")),
        ["scikit-learn, classes no and yes"] = Zipped(
            "X",
            Text,
            ("classlabels_strings", new[] { "no", "yes" }),
            Logits().Attributes("class"),
            Logistic
        ),
        ["softmax of two classes"] = Tensors(
            [-1, 2],
            Classifier(
                "input",
                Logits().Attributes("class", value => [1, value + 1]),
                Classes,
                ("post_transform", "SOFTMAX")
            )
        ),
        ["batch of 1"] = Tensors([1, 2], Classifier("input", Logits().Attributes("class"), Classes, Logistic)),
        ["batch of 3"] = Tensors([3, 2], Classifier("input", Logits().Attributes("class"), Classes, Logistic)),
        ["open width"] = Tensors([-1, -1], Classifier("input", Logits().Attributes("class"), Classes, Logistic)),
        ["one input a feature"] = Model(
            Input("Distance_Km", Float, -1, 1),
            Input("age", Float, -1, 1),
            Node("Concat", "age,Distance_Km", "joined", ("axis", 1)),
            Regression("joined", Forest.Of(Young, Near, Far))
        ),
        ["doubles"] = Model(Input("X", OnnxWriter.Double, -1, 2), Regression("X", Forest.Of(Young, Near, Far))),
        ["regressor"] = Regressor(Forest.Of(Young, Near, Far)),
    };

    /// <summary>Models that the fast path leaves to ONNX Runtime.</summary>
    public static readonly Dictionary<string, byte[]> Uncovered = new()
    {
        ["scikit-learn pipeline"] = Model(
            Input("X", Float, -1, 2),
            Node("Scaler", "X", "scaled", ("offset", new[] { 0f }), ("scale", new[] { 1f })),
            Regression("scaled", Forest.Of(Young, Near, Far))
        ),
        ["action as the first class"] = Zipped(
            "X",
            Text,
            ("classlabels_strings", new[] { "Yes", "no" }),
            Forest.Of(1 - Young, 1 - Near, 1 - Far).Attributes("class")
        ),
    };

    private static int Int64Type => OnnxWriter.Int64;

    public static byte[] Regressor(Forest forest, int width = 2, params (string, object)[] more) =>
        Model(Input("X", Float, -1, width), Regression("X", forest, more));

    public static byte[] Regression(string input, Forest forest, params (string, object)[] more) =>
        [
            .. Node(
                "TreeEnsembleRegressor",
                input,
                "variable",
                [.. more.UnionBy([.. forest.Attributes("target"), ("n_targets", 1)], named => named.Item1)]
            ),
            .. Output("variable", Float, -1, 1),
        ];

    public static byte[] Zipped(
        string input,
        int keyType,
        (string, object) classes,
        (string, object)[] trees,
        params (string, object)[] more
    ) =>
        Model(
            Input(input, Float, -1, 2),
            Classifier(input, trees, [classes, .. more]),
            Node("ZipMap", "probabilities", "output_probability", classes),
            Output("label", keyType, -1),
            MapsOutput("output_probability", keyType)
        );

    /// <summary>A logistic regression, which cannot take a missing value without an imputer.</summary>
    public static byte[] Linear(bool imputes) =>
        Tensors(
            [-1, 2],
            [
                .. imputes
                    ? Node(
                        "Imputer",
                        "input",
                        "whole",
                        ("imputed_value_floats", new[] { 40f }),
                        ("replaced_value_float", float.NaN)
                    )
                    : Node("Identity", "input", "whole"),
                .. Node(
                    "LinearClassifier",
                    "whole",
                    "label,probabilities",
                    ("classlabels_ints", new[] { 0, 1 }),
                    ("coefficients", new[] { -0.01f, 0.1f, 0.01f, -0.1f }),
                    ("intercepts", new[] { 3f, -3f }),
                    Logistic
                ),
            ]
        );

    private static Forest Logits(Comparison comparison = Comparison.Leq, float less = 0)
    {
        float Logit(float chance) => MathF.Log(chance / (1 - chance)) - less;
        return Forest.Of(Logit(Young), Logit(Near), Logit(Far), comparison);
    }

    private static byte[] Classifier(string input, (string, object)[] trees, params (string, object)[] more) =>
        Node("TreeEnsembleClassifier", input, "label,probabilities", [.. trees, .. more]);

    private static byte[] Tensors(int[] shape, byte[] nodes) =>
        Model(
            Input("input", Float, shape),
            nodes,
            Output("label", Int64Type, shape[0]),
            Output("probabilities", Float, shape[0], 2)
        );
}
