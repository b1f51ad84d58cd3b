using MatchingService.Core;
using MatchingService.Scoring.Tests.Onnx.Exports;
using static MatchingService.Scoring.Tests.Onnx.Exports.Exporters;
using static MatchingService.Scoring.Tests.Onnx.Exports.OnnxWriter;

namespace MatchingService.Scoring.Tests.Onnx;

public class RefusalTests
{
    private static readonly Forest Trees = Forest.Of(Young, Near, Far);

    private static readonly Dictionary<string, byte[]> Files = new()
    {
        ["3 classes"] = Zipped(
            "X",
            OnnxWriter.Int64,
            ("classlabels_int64s", new[] { 0, 1, 2 }),
            Trees.Attributes("class", value => [value, value, value])
        ),
        ["'acted' and 'ignored'"] = Zipped(
            "X",
            Text,
            ("classlabels_strings", new[] { "acted", "ignored" }),
            Trees.Attributes("class")
        ),
        ["boost_from_average=False"] = Zipped(
            "X",
            OnnxWriter.Int64,
            ("classlabels_int64s", new[] { 0, 1 }),
            Trees.Attributes("class", value => [-value, value]),
            ("base_values", new[] { 3f, -3f })
        ),
        ["takes 3 features, but 2 are named"] = Regressor(Trees, width: 3),
        ["1.5, which is outside [0, 1]"] = Regressor(Forest.Of(Young, 1.5f, Far)),
        ["-0.01, which is outside [0, 1]"] = Regressor(Forest.Of(-0.01f, Near, Far)),
        ["external data"] = Model(
            Input("X", Float, -1, 2),
            ExternalConstant("factor", "weights.bin"),
            Node("Mul", "X,factor", "scaled"),
            Regression("scaled", Trees)
        ),
        ["too many parts"] = Model([.. Enumerable.Range(0, 4_000_000).Select(at => (byte)(at % 2 == 0 ? 0x0A : 0))]),
        ["more than 16 deep"] = Model(Nested(17)),
        ["not an ONNX model"] = Model(Nested(200)),
        ["NaN when a value is missing (age)"] = Linear(imputes: false),
        ["has type Int64"] = Model(
            Input("X", OnnxWriter.Int64, -1, 2),
            Node("Cast", "X", "real", ("to", Float)),
            Regression("real", Trees)
        ),
        ["ONNX Runtime cannot load"] = Regressor(Trees, 2, ("nodes_truenodeids", new[] { 1, 0, 0, 0, 0 })),
        ["NoSuchOperator"] = Model(
            Input("X", Float, -1, 2),
            Node("NoSuchOperator", "X", "Y"),
            Output("Y", Float, -1, 1)
        ),
        ["would be fed 'age'"] = Model(
            Input("distanceKm", Float, -1, 1),
            Input("years", Float, -1, 1),
            Node("Concat", "years,distanceKm", "X", ("axis", 1)),
            Regression("X", Trees)
        ),
    };

    public static TheoryData<string> Causes => [.. Files.Keys];

    [Theory]
    [MemberData(nameof(Causes))]
    public void A_model_that_cannot_give_the_probability_of_action_is_refused_with_the_cause(string cause) =>
        Assert.Contains(cause, Refusal(Files[cause], AgeAndDistance));

    [Fact]
    public void A_file_that_is_not_ONNX_is_refused()
    {
        byte[][] files =
        [
            [],
            "age,distanceKm\n1,2\n"u8.ToArray(),
            "{\"learner\": {}}"u8.ToArray(),
            [0x80, 0x04, 0x95, 0x10],
            StarterModel.Bytes[..5000],
        ];

        Assert.All(files, file => Assert.Contains("not an ONNX model", Refusal(file, AgeAndDistance)));
    }

    [Theory]
    [InlineData("age,shoeSize", "'shoeSize' is not a known feature")]
    [InlineData("age,AGE", "'age' is named twice")]
    [InlineData("age,donor.", "'donor.' is not a known feature")]
    public void A_bad_list_of_features_is_refused(string features, string cause) =>
        Assert.Contains(cause, Refusal(All["regressor"], features.Split(',')));

    [Theory]
    [InlineData("skl2onnx_pipeline_lightgbm.onnx", "3 classes")]
    [InlineData("onnxmltools_test_xgb.onnx", "outside [0, 1]")]
    public void Real_exports_that_are_no_probability_of_action_are_refused(string file, string cause) =>
        Assert.Contains(
            cause,
            Refusal(
                File.ReadAllBytes(SharedFiles.Require($"data/{file}")),
                ["age", "distanceKm", "friendCount", "hubViews30d"]
            )
        );

    [Fact]
    public void A_damaged_file_either_loads_or_is_refused()
    {
        var random = new Random(1);
        var refused = 0;
        for (var trial = 0; trial < 400; trial++)
        {
            var file = All[trial % 2 == 0 ? "LightGBM" : "one input a feature"].ToArray();
            file[random.Next(file.Length)] = (byte)random.Next(trial % 4 < 2 ? 8 : 256);
            var failure = Record.Exception(() => ScoringModel.Load(file, AgeAndDistance).Dispose());
            Assert.True(failure is null or BadInputException, failure?.ToString());
            refused += failure is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, 399);
    }

    // A node whose attribute is a graph that holds such a node.
    private static byte[] Nested(int depth) => depth == 0 ? [] : Message(1, Message(5, Message(6, Nested(depth - 1))));

    private static string Refusal(byte[] file, string[] features) =>
        Assert.Throws<BadInputException>(() => ScoringModel.Load(file, features)).Message;
}
