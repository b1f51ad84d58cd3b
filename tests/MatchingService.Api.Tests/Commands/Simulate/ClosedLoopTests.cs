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

    [Theory]
    [InlineData("--closed-loop --slots 3", "--slots does not go with --closed-loop")]
    [InlineData("--closed-loop --policies opt", "any of rand, max, randmax and priced")]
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
