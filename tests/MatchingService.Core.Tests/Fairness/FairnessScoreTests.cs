using MatchingService.Core.Fairness;

namespace MatchingService.Core.Tests.Fairness;

public class FairnessScoreTests
{
    [Fact]
    public void Recipients_who_are_owed_nothing_are_left_out() =>
        Assert.Equal(new FairnessScore(0.25, 0.5), FairnessScore.Of([1, 8, 9], [2, 4, 0]));

    [Fact]
    public void There_is_no_score_where_nobody_is_owed_anything() => Assert.Null(FairnessScore.Of([1], [0]));

    [Fact]
    public void Serving_nobody_is_proportional_with_a_floor_of_0() =>
        Assert.Equal(new FairnessScore(1, 0), FairnessScore.Of([0, 0], [1, 2]));
}
