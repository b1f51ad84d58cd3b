using MatchingService.Core.Graphs;
using MatchingService.Simulation.Synthetic;

namespace MatchingService.Simulation.Tests.Synthetic;

public class GeneratorTests
{
    private static readonly GeoPoint Origin = new(0, 0),
        TenKmNorth = new(0.0899322, 0),
        SixteenKmNorth = new(0.144, 0);

    [Fact]
    public void Places_stay_inside_their_city() =>
        Assert.All(City.All, city => Assert.All(city.Places(500, seed: 3, DrawStream.DonorPlace), place =>
            {
                Assert.InRange(place.Latitude, city.SouthWest.Latitude, city.NorthEast.Latitude);
                Assert.InRange(place.Longitude, city.SouthWest.Longitude, city.NorthEast.Longitude);
            }));

    [Theory]
    [InlineData("São Paulo", "sao-paulo")]
    [InlineData("sao_paulo", "sao-paulo")]
    [InlineData("SanFrancisco", "san-francisco")]
    public void A_city_is_found_as_people_spell_it(string written, string name) =>
        Assert.Equal(name, City.Find(written).Name);

    [Fact]
    public void Each_donor_draws_a_decay_and_a_first_day_and_reaches_15_km()
    {
        DonorSite[] donors = [new(Origin), new(SixteenKmNorth), .. Enumerable.Repeat(new DonorSite(TenKmNorth), 200)];

        var problem = PaperGenerator.Generate("test", donors, [new("r", Origin)], new(), "").Problem;

        var nominal = problem.Graph.Weights(0, 0)[0];
        Assert.InRange(nominal, 0.01, 0.08);
        Assert.Equal(0, problem.Graph.Degree(1));
        Assert.Equal(
            [5, 10, 20],
            Enumerable
                .Range(2, 200)
                .Select(donor => Math.Round(-10 / Math.Log(problem.Graph.Weights(donor, 0)[0] / nominal), 2))
                .Distinct()
                .Order()
        );
        Assert.Equal([0, 1, 2, 3, 4, 5], problem.FirstDay.Distinct().Order());
    }

    [Fact]
    public void Half_of_the_recipients_are_events_whose_runs_last_four_days_on_average()
    {
        var problem = City.All[0].Generate(donors: 20, recipients: 10, new(Days: 3000)).Problem;

        var events = Enumerable
            .Range(0, 10)
            .Select(recipient => problem.Probability.Where((_, cell) => cell % 10 == recipient).ToArray())
            .Where(days => days.Any(p => p != 1))
            .ToList();

        Assert.Equal(5, events.Count);
        Assert.Equal([0.1, 0.9], events.SelectMany(days => days).Distinct().Order());
        Assert.Equal(
            4,
            5 * 3000.0 / events.Sum(days => 1 + days.Zip(days.Skip(1)).Count(pair => pair.First != pair.Second)),
            0.12
        );
    }
}
