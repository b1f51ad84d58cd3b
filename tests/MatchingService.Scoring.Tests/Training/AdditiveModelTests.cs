using MatchingService.Scoring.Onnx;
using MatchingService.Scoring.Training;

namespace MatchingService.Scoring.Tests.Training;

public class AdditiveModelTests
{
    private static readonly TrainingTable Few = SyntheticNotifications.WithOutcomes(15_000, seed: 1);
    private static readonly AdditiveModel Fitted = AdditiveModel.Fit(Few);

    [Fact]
    public void Its_file_takes_the_fast_path_and_agrees_with_it_on_missing_values_too()
    {
        var fresh = SyntheticNotifications.WithOutcomes(2_000, seed: 2);
        fresh.Row(0).Fill(float.NaN);
        var file = Fitted.ToOnnx();
        using var model = ScoringModel.Load(file, OnnxFile.Read(file).OwnFeatures);
        var weights = new double[fresh.Count];

        model.Predict(fresh.Values, weights);

        Edges.AssertClose(Fitted.Predict(fresh), weights);
        Assert.True(model.AlwaysGivesProbability);
    }

    [Fact]
    public void From_hundreds_of_actions_it_comes_nearer_the_truth_than_trees_do()
    {
        var truth = SyntheticNotifications.WithChances(5_000, seed: 3);
        double Error(FittedModel model) =>
            model.Predict(truth).Zip(truth.Labels, (said, chance) => Math.Pow(said - chance, 2)).Average();

        Assert.True(Error(Fitted) < Error(BoostedTrees.Fit(Few, Trainer.Boosted[1])));
        Assert.Equal(Few.Labels.Average(), Fitted.Predict(Few).Average(), tolerance: 1e-4);
    }

    [Fact]
    public void It_bends_where_the_rows_do_and_stays_finite_where_a_value_gives_the_outcome_away()
    {
        float[] ages = [.. Enumerable.Range(0, 4_000).Select(row => 18f + (row % 50))];
        var table = new TrainingTable(["age"], ages, [.. ages.Select(age => age is > 35 and < 50 ? 1f : 0)]);

        var said = AdditiveModel.Fit(table).Predict(new(["age"], [20, 42, 65], new float[3]));

        Assert.Equal([false, true, false], said.Select(chance => chance > 0.5));
        Assert.All(said, chance => Assert.InRange(chance, 1e-12, 1 - 1e-12));
    }
}
