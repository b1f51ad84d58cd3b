using System.Text.Json.Nodes;
using MatchingService.Api.Commands;

namespace MatchingService.Api.Tests.Commands.Simulate;

public class ClosedLoopTests
{
    private const string Small = "--closed-loop --city san-francisco --donors 3000 --recipients 6 --k 7";

    [Fact]
    public async Task Learning_wins_what_the_starter_cannot_and_only_after_actions_have_arrived()
    {
        var page = Path.GetTempFileName();

        var (exit, output, error) = await Simulate(
            $"{Small} --days 42 --train-every 14 --new-site-week 3 --loyalty 1 --booking-rate 2 --json --report {page}"
        );

        Assert.True(exit == 0, error);
        var results = JsonNode.Parse(output)["cities"][0].Items("results");
        var (learning, starter) = (results[0].Items("weeks"), results[1].Items("weeks"));
        Assert.Equal([true, false], results.Select(result => (bool)result["learning"]));
        Assert.Equal(starter[0].Number("best"), learning[0].Number("best"));
        Assert.InRange(learning[^1].Number("share"), starter[^1].Number("share") + 0.25, 1);
        Assert.True(learning[^1].Number("newSiteDonors") > starter[^1].Number("newSiteDonors") + 0.25);
        Assert.Null(learning[1]["newSiteDonors"]);
        Assert.All(results[0].Items("decisions"), decision => Assert.InRange(decision.Count("day"), 8, 41));
        Assert.Contains(results[0].Items("decisions"), decision => (bool)decision["switched"]);
        Assert.Empty(results[1].Items("decisions"));
        var html = await File.ReadAllTextAsync(page);
        File.Delete(page);
        Assert.Contains($"max, learning, week 6: {learning[^1].Number("share"):0%}", html);
        Assert.Contains("Synthetic", html);
    }

    [Fact]
    public async Task Rand_wins_nothing_fairness_has_its_price_and_the_threads_change_no_figure()
    {
        const string Arguments = $"{Small} --days 7 --policies rand,priced --gamma 0,1 --json";

        var (_, output, _) = await Simulate(Arguments);

        var shares = JsonNode.Parse(output)["cities"][0].Items("results").ConvertAll(result => result.Number("share"));
        Assert.Equal(0, shares[0], tolerance: 0.06);
        Assert.NotEqual(shares[2], shares[4]);
        Assert.Equal(output, (await Simulate($"{Arguments} --threads 1")).Output);
    }

    [Fact]
    public async Task The_report_counts_what_messages_caused_beside_usual_in_the_world_that_the_flags_describe()
    {
        const string Arguments = $"{Small} --days 14 --policies rand --demand 4 --opt-out-rate 0 --fatigue 0";

        var city = JsonNode.Parse((await Simulate($"{Arguments} --json")).Output)["cities"][0];

        var (rand, usual) = (city["results"][1]["totals"], city["usual"]["totals"]);
        Assert.Equal(
            rand.Number("expectedBookings") / usual.Number("expectedBookings"),
            city["results"][1].Number("vsUsual")
        );
        Assert.InRange(city["results"][1].Number("vsUsual"), 0.3, 0.9);
        Assert.InRange(usual.Count("caused"), 1, usual.Count("bookings"));
        Assert.Equal(usual.Count("donations") - usual.Count("caused"), rand.Count("donations") - rand.Count("caused"));
        Assert.Equal((0, true), (usual.Count("optOuts"), usual.Count("unitsShort") > 0));
        Assert.Matches(
            $@"usual +{usual.Count("messages"):N0} +{usual.Count("bookings")} +1\.00 ",
            (await Simulate(Arguments)).Output
        );
    }

    [Theory]
    [InlineData("--closed-loop --loyalty 0.5", "--loyalty must be a number from 1 to 10")]
    [InlineData("--city jakarta --demand 2", "--demand needs --closed-loop")]
    [InlineData("--closed-loop --slots 3", "--slots does not go with --closed-loop")]
    [InlineData("--closed-loop --policies opt", "any of rand, max, usual, randmax and priced")]
    [InlineData("--closed-loop --new-site-week 13", "from 2 to 12")]
    [InlineData("--closed-loop --donors 200000 --k 1", "Use fewer --donors")]
    [InlineData("--city jakarta --train-every 7", "--train-every needs --closed-loop")]
    public async Task A_flag_that_does_not_fit_is_refused(string arguments, string cause)
    {
        var (exit, output, error) = await Simulate(arguments);

        Assert.Equal((2, ""), (exit, output));
        Assert.Contains(cause, error);
    }

    private static async Task<(int Exit, string Output, string Error)> Simulate(string arguments)
    {
        using StringWriter output = new(),
            error = new();
        var exit = await CommandLine.RunAsync(["simulate", .. arguments.Split(' ')], output, error);
        return (exit, output.ToString(), error.ToString());
    }
}
