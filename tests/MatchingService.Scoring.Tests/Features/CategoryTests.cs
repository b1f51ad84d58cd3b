using MatchingService.Scoring.Features;

namespace MatchingService.Scoring.Tests.Features;

public class CategoryTests
{
    [Theory]
    [InlineData("Pune", 15_803_712)]
    [InlineData(" PUNE ", 15_803_712)]
    [InlineData("12", 12)]
    [InlineData("-1.5", -1.5f)]
    [InlineData("Yes", 1)]
    [InlineData("false", 0)]
    [InlineData("N/A", float.NaN)]
    [InlineData("", float.NaN)]
    public void A_text_has_one_value_in_every_release(string text, float value) =>
        Assert.Equal(value, Category.ValueOf(text));
}
