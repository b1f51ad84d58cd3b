using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Core.Policies;
using MatchingService.Simulation.Reports;
using MatchingService.Simulation.Scenarios;
using MatchingService.Simulation.Synthetic;
using MatchingService.Simulation.Trials;

namespace MatchingService.Simulation.Tests.Trials;

public class NeedScenarioTests
{
    // Four donors of weight 1/2 come due on each of two days. Day 0 can name dates 0 and 1, and day 1 dates 1 and 2.
    private const string Drive = """
        {"days": 2, "k": 7, "visitDays": 2, "dailyLimit": 3,
         "recipients": [{"id": "drive", "p": [0, 1, 0], "slots": 2}],
         "donors": [
           {"id": "a", "edges": {"drive": 0.5}}, {"id": "b", "edges": {"drive": 0.5}},
           {"id": "c", "edges": {"drive": 0.5}}, {"id": "d", "edges": {"drive": 0.5}, "value": 2},
           {"id": "e", "firstDay": 1, "edges": {"drive": 0.5}, "value": 4},
           {"id": "f", "firstDay": 1, "edges": {"drive": 0.5}, "value": 4},
           {"id": "g", "firstDay": 1, "edges": {"drive": 0.5}, "value": 4},
           {"id": "h", "firstDay": 1, "edges": {"drive": 0.5}, "value": 0.5}]}
        """;

    [Theory]
    [InlineData(Replan.Never)]
    [InlineData(Replan.Daily)]
    internal void Priced_keeps_a_drives_slots_for_the_donors_of_greatest_value(Replan replan)
    {
        PolicySpec[] policies = [new(PolicyName.Priced, Gamma: 0), new(PolicyName.Max), new(PolicyName.Rand)];

        var run = Simulator.Run(ScenarioFile.Parse(Drive, "drive"), policies, new() { Trials = 400, Replan = replan });

        // The best four are d, e, f and g. The others take three of a to d, and then one of e to h, at random.
        Assert.Equal(0.5 * (2 + 4 + 4 + 4), run.Results[0].Value.Value, 0.02);
        Assert.All(run.Results.Skip(1), result => Assert.Equal(0.5 * ((3 * 1.25) + 3.125), result.Value.Value, 0.12));
        Assert.All(run.Results, result => Assert.Equal((2, 1), (result.Weight, result.FilledShares[0])));
        Assert.All(run.Results, result => Assert.Null(result.Fairness));
        Assert.Contains("Value", ResultTable.Write([run]));
    }

    [Fact]
    public void Rand_gets_its_normalization_under_caps_and_uncertain_openings()
    {
        var need = new NeedOptions(
            VisitDays: 3,
            Slots: 0.12,
            ShowRate: 1,
            DailyLimit: 40,
            new Dictionary<BloodGroup, double>(),
            6
        );
        var city = City.All[1].Generate(400, 6, new GeneratorOptions(Days: 10) { Need = need });

        var run = Simulator.Run(city, [new PolicySpec(PolicyName.Rand)], new() { Trials = 64 });

        Assert.Contains(run.Results[0].FilledShares, share => share > 0.9);
        Assert.All(run.Results[0].RecipientWeights.Zip(run.Normalization), pair =>
            Assert.InRange(pair.First / pair.Second, 0.9, 1.12)
        );
    }

    [Fact]
    public void Opt_is_refused_under_caps() =>
        Assert.Throws<BadInputException>(() =>
            Simulator.Run(ScenarioFile.Parse(Drive, "drive"), [new(PolicyName.Opt)], new())
        );
}
