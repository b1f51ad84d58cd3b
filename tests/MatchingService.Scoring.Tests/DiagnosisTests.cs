using MatchingService.Scoring.Tests.Onnx.Exports;
using static MatchingService.Scoring.Tests.Onnx.Exports.Exporters;
using static MatchingService.Scoring.Tests.Onnx.Exports.OnnxWriter;

namespace MatchingService.Scoring.Tests;

public class DiagnosisTests
{
    [Fact]
    public void An_edge_outside_the_range_gets_no_weight_and_its_feature_is_found()
    {
        var file = Model(
            Input("X", Float, -1, 2),
            Node("Imputer", "X", "whole", ("imputed_value_floats", new[] { 0f }), ("replaced_value_float", float.NaN)),
            Node("LinearRegressor", "whole", "Y", ("coefficients", new[] { 0.001f, 0.01f })),
            Output("Y", Float, -1, 1)
        );
        using var model = ScoringModel.Load(file, AgeAndDistance);

        var weights = model.Weigh((20, 50), (20, 200), (30, 1));

        Edges.AssertClose([0.52, 0.04], [weights[0], weights[2]]);
        Assert.Equal(double.NaN, weights[1]);
        Assert.Equal(["distanceKm"], AtFault(model, 20, 200));
        Assert.Equal(["age", "distanceKm"], AtFault(model, 2000, 200));
        Assert.Equal(["age", "distanceKm"], AtFault(model, 600, 60));
    }

    [Fact]
    public void The_fast_path_leaves_out_the_same_edges_and_stays_in_use()
    {
        using var model = ScoringModel.LoadStored(Regressor(Forest.Of(0.25f, 1.5f, 0.5f)), AgeAndDistance);

        Assert.Equal([0.25, double.NaN, 0.5], model.Weigh((20, 1), (50, 1), (50, 9)));
        Assert.NotNull(model.FastPath);
    }

    [Fact]
    public void A_value_on_which_an_operator_fails_costs_only_its_own_edge()
    {
        var file = Model(
            Input("km", Float, -1),
            Node("OneHotEncoder", "km", "hot", ("cats_int64s", Enumerable.Range(0, 16)), ("zeros", 0)),
            Node("LinearRegressor", "hot", "Y", ("coefficients", Enumerable.Range(0, 16).Select(km => km / 16f))),
            Output("Y", Float, -1, 1)
        );
        using var model = ScoringModel.Load(file, ["distanceKm"]);

        Assert.Equal([0.125, 0.25, double.NaN, 0.5], model.Weigh((20, 2), (20, 4), (20, 99), (20, 8)));
    }

    private static IEnumerable<string> AtFault(ScoringModel model, float age, double km)
    {
        var row = model.For([new()]).RowOf(new() { Age = age }, recipient: 0, km);
        return model.Diagnosis.FeaturesAtFault(row).Select(feature => feature.Name);
    }
}
