using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MatchingService.Api.Commands;

namespace MatchingService.Api.Tests.Commands.Simulate;

public sealed partial class SimulateTests : IDisposable
{
    // The paper's example of two recipients.
    private const string Example = """
        {"days": 1, "k": 1, "timing": "fixed", "recipients": [{"id": "A", "p": 1}, {"id": "B", "p": 1}],
         "donors": [{"id": "d", "firstDay": 0, "edges": {"A": 0.9, "B": 1}}]}
        """;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("simulate");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public async Task Json_goes_to_the_output_alone_and_progress_to_the_error_stream()
    {
        var (exit, output, error) = await Run(
            "--policies max,nadapopt,opt --gamma 0.5 --trials 4000 --json --scenario",
            Save("s.json", Example, Encoding.Unicode)
        );

        var json = JsonNode.Parse(output);
        var (max, nadapopt, opt) = (json["results"][0], json["results"][1], json["results"][2]);
        Assert.Equal(0, exit);
        Assert.Contains("s.json: 100%", error);
        Assert.Equal(0.45, (double)json["normalization"]["A"], 1e-12);
        Assert.Equal(
            ("max", 1.0, 0.0, 1.0),
            (
                (string)max["policy"],
                (double)max["weightVsMax"],
                (double)max["floor"],
                (double)max["recipientWeights"]["B"]
            )
        );
        Assert.Null(max["plan"]);
        Assert.Equal(
            (0.5, "optimal", 0.0),
            ((double)nadapopt["gamma"], (string)nadapopt["plan"]["status"], (double)nadapopt["realizedProportionality"])
        );
        Assert.Equal(29 / 30.0, (double)nadapopt["plan"]["objective"], 1e-9);
        Assert.Equal(0.5, (double)nadapopt["proportionality"], 0.06);
        Assert.Equal((0.0, 0.0), ((double)opt["weight"], (double)opt["plan"]["gap"]));
    }

    [Theory]
    [InlineData("--policies rand,randmax,nadaplp,adaptmatch,priced --trials 30")]
    [InlineData("--policies priced --timing flexible --replan daily --trials 3")]
    public async Task The_figures_depend_on_the_seed_and_not_on_the_threads(string flags)
    {
        async Task<string> Figures(string more) =>
            Seconds()
                .Replace(
                    (await Run($"--city jakarta --donors 60 --days 10 --gamma 0.3,0.9 --json {flags} {more}")).Output,
                    ""
                );

        var alone = await Figures("--seed 5 --threads 1");

        Assert.Equal(alone, await Figures("--seed 5 --threads 7"));
        Assert.NotEqual(alone, await Figures("--seed 6 --threads 1"));
    }

    [Fact]
    public async Task One_command_plots_all_four_cities_on_a_page_that_needs_nothing_else()
    {
        var page = Path.Combine(folder.FullName, "paper.html");

        var (_, output, _) = await Run(
            "--city all --donors 40 --policies max,rand,adaptmatch --gamma 0,1 --realization fixed --json --report",
            page
        );

        var html = await File.ReadAllTextAsync(page);
        Assert.Equal(
            ["Istanbul", "Jakarta", "San Francisco", "São Paulo"],
            JsonNode.Parse(output)["cities"].AsArray().Select(city => (string)city["name"])
        );
        Assert.Equal(4 * 2, html.Split("<figure>").Length - 1);
        Assert.Equal(4 * 2, html.Split("<title>adaptmatch at γ = 1: ").Length - 1);
        Assert.Contains("Synthetic", html);
        Assert.DoesNotMatch("<script|src=|http|NaN|Infinity", html);
    }

    [Fact]
    public async Task A_scenario_in_which_nobody_opens_has_no_fairness_and_its_name_stays_text()
    {
        var page = Path.Combine(folder.FullName, "page.html");

        var (_, output, _) = await Run(
            "--json --report",
            page,
            "--scenario",
            Save("a&b.json", Example.Replace("\"p\": 1", "\"p\": 0"))
        );

        Assert.All(JsonNode.Parse(output)["results"].AsArray(), result =>
            Assert.Equal((0.0, null), ((double)result["weight"], result["proportionality"]))
        );
        Assert.DoesNotMatch("a&b|NaN|Infinity", await File.ReadAllTextAsync(page));
    }

    [Fact]
    public async Task The_authors_form_gives_the_same_figures_as_a_spreadsheet()
    {
        async Task<(int Exit, string Output, string Error)> Figures(string donors, string recipients) =>
            await Run(
                "--policies rand,max --json --donor-file",
                Save("d.txt", donors),
                "--recipient-file",
                Save("r.txt", recipients)
            );

        var plain = await Figures("lat lon\n41.01 28.95\n41.05 29.01\n", "lat lon\n41.02 28.97\n41.0 29.0\n");
        var saved = await Figures(
            "Name;Longitude;Latitude\r\na;28,95;41,01\r\nb;29,01;41,05\r\nc;;\r\n",
            "latitude,longitude\n41.02,28.97\n41.0,29.0"
        );

        Assert.InRange((double)JsonNode.Parse(plain.Output)["results"][0]["weight"], 0.01, 1);
        Assert.Equal(plain.Output, saved.Output);
        Assert.Contains("left out 1 without coordinates: row 4", saved.Error);
    }

    [Fact]
    public async Task A_recipient_file_keeps_its_ids_and_blood_types()
    {
        var (_, output, _) = await Run(
            "--policies rand --json --donor-file",
            Save("d.csv", "lat,lon,blood type\n1,1,A+\n"),
            "--recipient-file",
            Save("r.csv", "id,lat,lon,kind,bloodTypes\n007,1,1,static,AB+\nclinic,1,1,static,O-\n")
        );

        var normalization = JsonNode.Parse(output)["normalization"];
        Assert.True((double)normalization["007"] > 0);
        Assert.Equal(0, (double)normalization["clinic"]);
    }

    [Theory]
    [InlineData("lat lon\n1 1\n95 1\n", "d.txt: Row 3")]
    [InlineData("lat lon\n40 40\n", "no donor is within 15 km")]
    [InlineData("lat,height\n1,1\n", "no column for longitude")]
    public async Task A_bad_file_of_places_exits_2(string donors, string message) =>
        AssertRefused(
            await Run("--donor-file", Save("d.txt", donors), "--recipient-file", Save("r.txt", "lat lon\n1 1\n")),
            message
        );

    [Theory]
    [InlineData("\"p\": 1}]", "\"p\": 1.5}]", "recipients[1] (B).p")]
    [InlineData("\"p\": 1}]", "\"p\": [1, 1]}]", "recipients[1] (B).p")]
    [InlineData("\"B\": 1", "\"C\": 1", "donors[0] (d).edges.C")]
    [InlineData("0.9", "-0.9", "donors[0] (d).edges.A")]
    public async Task A_bad_scenario_exits_2_and_names_the_place(string good, string bad, string place) =>
        AssertRefused(await Run("--scenario", Save("s.json", Example.Replace(good, bad))), place);

    [Fact]
    public async Task An_alpha_that_is_too_large_exits_2_and_names_one_that_works()
    {
        var scenario = Save("s.json", Example.Replace("\"p\": 1}, ", "\"p\": 0.5}, "));
        const string Flags = "--policies nadaplp --gamma 1 --alpha";

        // A and B get 1/4 and 3/4 of the donor, so Σ x/p is 5/4.
        AssertRefused(await Run(Flags, "0.9", "--scenario", scenario), "the largest valid alpha is 0.8.");
        Assert.Contains("α = 0.8", (await Run(Flags, "0.8", "--scenario", scenario)).Output);
    }

    [Fact]
    public async Task A_plan_that_runs_out_of_time_is_shown_as_randmax()
    {
        var (exit, output, error) = await Run(
            "--city jakarta --policies adaptmatch --gamma 0.5 --trials 2 --time-limit 0.001 --json"
        );

        var result = JsonNode.Parse(output)["results"][0];
        Assert.Equal(
            (0, "randmax", "adaptmatch", "fallback"),
            (exit, (string)result["policy"], (string)result["plan"]["policy"], (string)result["plan"]["status"])
        );
        Assert.Contains("time limit", error);
    }

    [Theory]
    [InlineData("", "exactly one of")]
    [InlineData("--city jakarta --scenario s.json", "exactly one of")]
    [InlineData("--donor-file d.csv", "exactly one of")]
    [InlineData("--scenario missing.json", "missing.json")]
    [InlineData("--scenario s.json --k 3", "--k does not go with --scenario")]
    [InlineData("--city paris", "istanbul, jakarta")]
    [InlineData("--city jakarta --policies max,best", "--policies must be one of rand, max")]
    [InlineData("--city jakarta --gamma 0.5,1.5", "--gamma must be a number from 0 to 1")]
    [InlineData("--city jakarta --gamma NaN", "--gamma must be")]
    [InlineData("--city jakarta --trials 0", "--trials must be")]
    [InlineData("--city jakarta --replan 1", "--replan must be one of never, daily")]
    [InlineData("--city jakarta --policies nadaplp --alpha 2", "--alpha must be")]
    [InlineData("--city jakarta --policies adaptmatch --timing flexible", "fixed timing only")]
    [InlineData("--city jakarta --report missing/page.html", "folder that does not exist")]
    public async Task A_bad_flag_exits_2_and_says_what_would_do(string flags, string message) =>
        AssertRefused(await Run(flags), message);

    [Fact]
    public async Task The_report_never_overwrites_its_scenario()
    {
        var scenario = Save("s.json", Example);

        AssertRefused(await Run("--scenario", scenario, "--report", scenario), "would overwrite");
        Assert.Equal(Example, await File.ReadAllTextAsync(scenario));
    }

    private static void AssertRefused((int Exit, string Output, string Error) run, string message)
    {
        Assert.Contains(message, run.Error);
        Assert.Equal((2, ""), (run.Exit, run.Output));
    }

    private static async Task<(int Exit, string Output, string Error)> Run(string flags, params string[] more)
    {
        using StringWriter output = new(),
            error = new();
        var exit = await CommandLine.RunAsync(
            ["simulate", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more],
            output,
            error
        );
        return (exit, output.ToString(), error.ToString());
    }

    [GeneratedRegex("\"seconds\": [^,]+")]
    private static partial Regex Seconds();

    private string Save(string name, string text, Encoding encoding = null)
    {
        var path = Path.Combine(folder.FullName, name);
        File.WriteAllText(path, text, encoding ?? Encoding.UTF8);
        return path;
    }
}
