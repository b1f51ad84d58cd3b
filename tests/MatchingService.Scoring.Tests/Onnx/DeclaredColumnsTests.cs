using MatchingService.Core;
using MatchingService.Scoring.Onnx;
using static MatchingService.Scoring.Tests.Onnx.Exports.Exporters;
using static MatchingService.Scoring.Tests.Onnx.Exports.OnnxWriter;

namespace MatchingService.Scoring.Tests.Onnx;

public class DeclaredColumnsTests
{
    [Theory]
    [InlineData("age,distance_km", "distanceKm,age")]
    [InlineData("age,distanceKm", "friendCount,distanceKm")]
    [InlineData("visits,loyalty", "donor.loyalty,donor.visits")]
    [InlineData("years,distanceKm", "distanceKm,age")]
    public void Features_that_contradict_the_file_are_refused_with_its_order(string declared, string given)
    {
        var refusal = Assert.Throws<BadInputException>(() => Load(declared, given));

        Assert.Contains($"the file's order: {declared.Replace(",", ", ")}.", refusal.Message);
    }

    [Theory]
    [InlineData("AGE,distance_km", "age,distanceKm", 0)]
    [InlineData("age,loyalty", "age,donor.loyalty", 0)]
    [InlineData("years,km", "age,distanceKm", 2)]
    [InlineData("city,distanceKm", "donor.cityCode,distanceKm", 1)]
    public void A_column_may_be_renamed_with_a_warning(string declared, string given, int warnings)
    {
        using var model = Load(declared, given);

        Assert.Equal(warnings, model.RenamedColumns.Count);
    }

    [Fact]
    public void An_exporters_list_of_names_counts_too()
    {
        byte[] file = [.. All["regressor"], .. Message(14, Word(1, "feature_names"), Word(2, "age, distanceKm"))];

        Assert.Equal(AgeAndDistance, OnnxFile.Read(file).OwnFeatures);
        Assert.Throws<BadInputException>(() => ScoringModel.Load(file, ["distanceKm", "age"]));
    }

    [Fact]
    public void An_input_named_after_one_feature_is_not_fed_another()
    {
        var refusal = Assert.Throws<BadInputException>(() =>
            ScoringModel.Load(All["one input a feature"], ["distanceKm", "friendCount"])
        );

        Assert.Contains("'age', but it would be fed 'friendCount'", refusal.Message);
    }

    private static ScoringModel Load(string declared, string given) =>
        ScoringModel.Load(OnnxFile.RecordFeatures(All["regressor"], declared.Split(',')), given.Split(','));
}
