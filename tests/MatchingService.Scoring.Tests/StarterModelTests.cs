using MatchingService.Scoring.Training;
using static MatchingService.Scoring.Features.FeatureCatalogue;

namespace MatchingService.Scoring.Tests;

public class StarterModelTests
{
    private static readonly TrainingTable Fresh = SyntheticNotifications.WithChances(60_000, seed: 9);
    private static readonly double[] Weights = Predict();

    [Fact]
    public void Its_mean_is_the_papers() => Assert.Equal(0.0343, Weights.Average(), tolerance: 0.0005);

    [Theory]
    [InlineData(ActiveDays30d, 30, 30, 4, 5, 1.43)]
    [InlineData(TenureDays, 0, 364, 365, 9999, 1.35)]
    [InlineData(Age, 31, 99, 0, 29, 1.22)]
    [InlineData(DistanceKm, 0, 3, 3, 99, 1.20)]
    [InlineData(DaysSinceNotified, 61, 999, 0, 60, 1.12)]
    public void It_has_the_papers_effect_sizes(
        int feature,
        float from,
        float to,
        float otherFrom,
        float otherTo,
        double ratio
    )
    {
        double Mean(float least, float most) =>
            Weights.Where((_, row) => Fresh.Row(row)[feature] >= least && Fresh.Row(row)[feature] <= most).Average();

        Assert.Equal(ratio, Mean(from, to) / Mean(otherFrom, otherTo), tolerance: 0.03);
    }

    [Fact]
    public void It_prefers_the_nearer_recipient_for_a_donor_of_whom_nothing_is_known()
    {
        using var model = ScoringModel.Load(StarterModel.Bytes, StarterModel.Features);

        var weights = model.Weigh((null, 1), (null, 4), (null, 7), (null, 10), (null, 14), (null, 40));

        Assert.Equal(weights.Distinct().OrderDescending(), weights);
        Assert.NotNull(model.FastPath);
    }

    private static double[] Predict()
    {
        using var model = ScoringModel.Load(StarterModel.Bytes, StarterModel.Features);
        var weights = new double[Fresh.Count];
        model.Predict(Fresh.Values, weights);
        return weights;
    }
}
