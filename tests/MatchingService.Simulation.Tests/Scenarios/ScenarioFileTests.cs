using MatchingService.Core;
using MatchingService.Simulation.Scenarios;

namespace MatchingService.Simulation.Tests.Scenarios;

public class ScenarioFileTests
{
    private const string Good = """
        {"days": 2, "k": 1, "timing": "flexible",
         "recipients": [{"id": "r0", "p": 1}, {"id": "r1", "p": [0.1, 0.9], "normalization": 2.5}],
         "donors": [{"id": "d0", "firstDay": 1, "edges": {"r1": [0.2, 0.4], "r0": 0.5}}, {"id": "d1", "edges": {}}]}
        """;

    [Fact]
    public void Numbers_and_daily_lists_mix()
    {
        var scenario = ScenarioFile.Parse(Good, "s.json");
        var problem = scenario.Problem;

        Assert.Equal(["r0", "r1"], scenario.RecipientIds);
        Assert.Equal((2, 1, Timing.Flexible), (problem.Days, problem.K, problem.Timing));
        Assert.Equal([1, 0.1, 1, 0.9], problem.Probability);
        Assert.Equal([1, 0], problem.FirstDay);
        Assert.Equal([1, 0], problem.Graph.Recipients(0).ToArray());
        Assert.Equal([0.4, 0.5], problem.Graph.Weights(0, day: 1).ToArray());
        Assert.Equal([0.5 * (1 - (0.9 / 2)), 2.5], problem.Normalization, (left, right) =>
            Math.Abs(left - right) < 1e-12
        );
    }

    [Theory]
    [InlineData("0.9]", "1.2]", "recipients[1] (r1).p[1] must be a number from 0 to 1, but is 1.2")]
    [InlineData("[0.1, 0.9]", "[0.1]", "recipients[1] (r1).p has 1 values, but the scenario has 2 days")]
    [InlineData("[0.2, 0.4]", "[0.2, 0.4, 0.1]", "donors[0] (d0).edges.r1 has 3 values")]
    [InlineData("\"r0\": 0.5", "\"r9\": 0.5", "donors[0] (d0).edges.r9 names an unknown recipient")]
    [InlineData("\"r0\": 0.5", "\"r0\": -0.5", "donors[0] (d0).edges.r0 must be a number from 0")]
    [InlineData("\"r0\": 0.5", "\"r0\": 1e999", "edges.r0 must be a number")]
    [InlineData("\"r0\": 0.5", "\"r0\": \"0.5\"", "edges.r0 must be a number")]
    [InlineData("\"r0\": 0.5", "\"r1\": 0.5", "edges.r1 appears twice")]
    [InlineData("\"d1\"", "\"d0\"", "donors[1].id repeats \"d0\", the id of donors[0]")]
    [InlineData("firstDay", "firstday", "donors[0].firstday is not a known field")]
    [InlineData("\"k\": 1", "\"k\": 0", "k must be a whole number from 1")]
    [InlineData("\"days\": 2,", "", "the scenario needs \"days\"")]
    [InlineData("flexible", "weekly", "timing must be \"fixed\" or \"flexible\"")]
    [InlineData("\"edges\": {}", "\"edges\": []", "donors[1] (d1).edges must be an object")]
    [InlineData("2.5}]", "2.5]", "not valid JSON at line 2")]
    public void A_fault_is_named_with_its_place(string good, string bad, string message)
    {
        var error = Assert.Throws<BadInputException>(() => ScenarioFile.Parse(Good.Replace(good, bad), "s.json"));

        Assert.StartsWith("s.json: ", error.Message);
        Assert.Contains(message, error.Message);
    }
}
