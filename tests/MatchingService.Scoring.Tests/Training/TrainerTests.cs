using MatchingService.Core;
using MatchingService.Scoring.Features;
using MatchingService.Scoring.Training;

namespace MatchingService.Scoring.Tests.Training;

public class TrainerTests
{
    private static readonly DateOnly Start = new(2026, 3, 1);
    private static readonly Trainer Quick = new() { Folds = 3 };

    [Fact]
    public void The_exported_file_agrees_with_the_trainer_on_missing_values_too()
    {
        var trees = BoostedTrees.Fit(SyntheticNotifications.WithOutcomes(5000, seed: 1), TreeSettings.Paper);
        var fresh = SyntheticNotifications.WithOutcomes(2000, seed: 2);
        Array.Fill(fresh.Values, float.NaN, 0, FeatureCatalogue.Count);
        using var model = ScoringModel.Load(trees.ToOnnx(), fresh.Features);
        var weights = new double[fresh.Count];

        model.Predict(fresh.Values, weights);

        Edges.AssertClose(trees.Predict(fresh), weights);
        Assert.NotNull(model.FastPath);
    }

    [Fact]
    public void Training_finds_the_feature_that_matters_and_beats_a_constant()
    {
        var report = Quick.Train(Table((age, _) => age > 40 ? 0.5 : 0.1)).Report;

        Assert.Equal("age", report.Importance[0].Feature);
        Assert.Equal(1, report.Importance.Sum(feature => feature.Share), tolerance: 1e-9);
        Assert.Equal(TreeSettings.Paper, report.Sweep[0].Settings);
        Assert.Equal(report.Sweep.MinBy(tried => tried.LogLoss).Settings, report.Settings);
        Assert.InRange(report.Holdout.Trained.Auc, 0.65, 0.8);
        Assert.True(report.Holdout.Trained.LogLoss < report.Holdout.Trained.ConstantLogLoss - 0.05);
        Assert.Empty(report.Warnings);
    }

    [Fact]
    public void The_last_days_are_held_out_and_never_learned_from()
    {
        var table = Table((age, day) => (age > 40) == (day < 8) ? 0.5 : 0.1);

        var report = Quick.Train(table, rows => [.. rows.Select(row => table.Row(row)[0] > 40 ? 0.1 : 0.5)]).Report;

        Assert.Equal((1600, 400, Start.AddDays(8)), (report.Rows, report.Holdout.Rows, report.Holdout.From));
        Assert.True(
            report.CrossValidation.Auc > 0.65 && report.Holdout.Trained.Auc < 0.35 && report.Holdout.Active.Auc > 0.65
        );
        Assert.Contains(report.Warnings, warning => warning.Contains("active model does at least as well"));
        Assert.Contains(report.Warnings, warning => warning.Contains("no better than a constant"));
    }

    [Fact]
    public void A_single_day_gets_a_random_holdout_and_says_so()
    {
        var report = Quick.Train(Table((_, _) => 0.3) with { Days = [.. Enumerable.Repeat(Start, 2000)] }).Report;

        Assert.Equal((400, null), (report.Holdout.Rows, report.Holdout.From));
        Assert.Contains(report.Warnings, warning => warning.Contains("random fifth"));
    }

    [Fact]
    public void Features_that_never_vary_give_the_base_rate()
    {
        var table = Table((_, _) => 0.3) with { Values = [.. Enumerable.Repeat(float.NaN, 4000)], Days = null };

        var trained = Quick.Train(table);

        using var model = ScoringModel.Load(trained.Trees.ToOnnx(), table.Features);
        Assert.Equal(table.Labels.Average(), model.Weigh((30, 1))[0], tolerance: 1e-4);
        Assert.Contains(trained.Report.Warnings, warning => warning.Contains("no better than a constant"));
    }

    [Theory]
    [InlineData(0.0, "0 with action and 2000 without")]
    [InlineData(1.0, "2000 with action and 0 without")]
    public void Too_few_of_either_outcome_is_refused(double chance, string counts) =>
        Assert.Contains(counts, Assert.Throws<BadInputException>(() => Quick.Train(Table((_, _) => chance))).Message);

    [Fact]
    public void The_figures_of_a_small_case_are_those_worked_out_by_hand()
    {
        var result = Evaluation.Of([0.5, 0.1, 0.8, 0.5], [1, 0, 1, 0], constant: 0.25);

        // Of the four pairs of an action and a non-action, three are in order and one is tied.
        Assert.Equal(3.5 / 4, result.Auc);
        Assert.Equal(-Math.Log(0.5 * 0.9 * 0.8 * 0.5) / 4, result.LogLoss, tolerance: 1e-12);
        Assert.Equal(-Math.Log(0.25 * 0.75) / 2, result.ConstantLogLoss, tolerance: 1e-12);
        Assert.Equal([new(1, 0.1, 0), new(2, 0.5, 0.5), new(1, 0.8, 1)], result.Calibration);
    }

    private static TrainingTable Table(Func<float, int, double> chance)
    {
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, 2000)
            .Select(row => (Age: (float)random.Next(18, 66), Km: random.NextSingle() * 15, Day: row % 10))
            .ToList();
        return new(
            ["age", "distanceKm"],
            [.. rows.SelectMany(row => new[] { row.Age, row.Km })],
            [.. rows.Select(row => random.NextDouble() < chance(row.Age, row.Day) ? 1f : 0f)],
            [.. rows.Select(row => Start.AddDays(row.Day))]
        );
    }
}
