using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MatchingService.Api.Host;
using MatchingService.EndToEnd.Tests.Demo;

namespace MatchingService.EndToEnd.Tests.Manual;

/// <summary>
/// Runs the manual's shell blocks as they are written, but for the port. The built program stands in for <c>./run</c>,
/// which would rebuild it.
/// </summary>
[StartsEarly]
public class ManualTests
{
    [Fact]
    public async Task The_READMEs_curl_returns_notifications()
    {
        await using var demo = await FilledDemo.Start(await FilledDemo.Copy()).Listening();

        var answer = JsonNode.Parse(
            await Tool.Bash(Assert.Single(Blocks("README.md", "sh")).Replace(Launch.DefaultUrls, demo.Url))
        );

        Assert.Equal(3, answer["notifications"].Items().Count);
    }

    [Fact]
    public async Task The_integration_page_prints_what_it_says_and_its_day_survives_a_backup()
    {
        const string Page = "docs/integration.md";
        var start = Regex.Match(
            Assert.Single(Blocks(Page, "console")),
            @"^\$ (?<name>\w+)=(?<key>\S+) \./run serve (?<arguments>.*)$"
        );
        Task<ServiceProcess> Serve(string database) =>
            ServiceProcess.Serve(
                start.Groups["arguments"].Value.Split(' '),
                ("ConnectionStrings__Matching", database),
                (start.Groups["name"].Value, start.Groups["key"].Value)
            );
        var (original, restored) = (await TestPostgres.NewDatabase(), await TestPostgres.NewDatabase(empty: true));
        await using var service = await Serve(original);

        var output = await Run(Blocks(Page, "sh"), service);

        Assert.NotEmpty(Blocks(Page, "text"));
        Assert.All(Blocks(Page, "text"), shown => Assert.Contains(shown, output));
        Assert.Contains(
            Assert.Single(Blocks(Page, "bash")),
            await File.ReadAllTextAsync(Repository.PathOf("examples/pipeline.sh"))
        );

        await Tool.Bash(
            $"DATABASE='{TestPostgres.UriOf(original)}' "
                + $"EMPTY_DATABASE='{TestPostgres.UriOf(restored)}'\n"
                + Assert.Single(Blocks("docs/operations.md", "sh"))
        );
        var move = new ServiceProcess(["restore", "--nothing-lost"], ("ConnectionStrings__Matching", restored));
        Assert.Contains("are released", await move.Succeeds());
        await using var copy = await Serve(restored);
        using ApiClient before = new(service.Url, start.Groups["key"].Value),
            after = new(copy.Url, start.Groups["key"].Value);
        foreach (
            var path in new[]
            {
                "/donors",
                "/notifications",
                "/feedback",
                "/match/runs",
                "/metrics/fairness",
                "/metrics/actions",
                "/models",
            }
        )
        {
            Assert.Equal((await before.Get(path).Ok()).ToJsonString(), (await after.Get(path).Ok()).ToJsonString());
        }

        await after.SetDay(new DateOnly(2026, 3, 16));
        Assert.Equal(["d1"], (await after.MatchToday()).DonorIds);
    }

    [Theory]
    [InlineData("docs/need.md")]
    [InlineData("docs/supply.md")]
    [InlineData("docs/rules.md")]
    [InlineData("docs/appeals.md")]
    [InlineData("docs/bookings.md")]
    public async Task A_pages_example_prints_what_the_page_says(string page)
    {
        var output = await RunInSandbox(Blocks(page, "sh"));

        Assert.NotEmpty(Blocks(page, "text"));
        Assert.All(Blocks(page, "text"), shown => Assert.Contains(shown, output));
    }

    [Fact]
    public async Task The_worked_pipeline_sends_nothing_twice_after_a_crash_and_nothing_after_a_STOP()
    {
        // The first send succeeds but seems to fail. During the second, every donor says STOP.
        const string Script = """
            faulty() {
              examples/mock-gateway.sh "$@"
              [ "$1" = send ] || return 0
              [ "$(wc -l < outbox)" -gt 1 ] || return 1
              for n in 1 2 3 4; do jq -nc --arg n $n '{id: $n, type: "stop", donorId: "a #\($n)"}' > events/$n; done
            }
            export -f faulty
            export URL KEY=try-it SENT=$(mktemp -d) MOCK=$PWD GATEWAY=faulty
            {
              json PUT /sandbox/clock '{"now": "2026-03-02T07:00:00Z"}'
              json PUT /recipients/bank '{"latitude": 18.5, "longitude": 73.8}'
              api POST /donors/import --data-binary "$(echo id,lat,lon,firstDay; seq -f 'a #%g,18.5,73.8,2026-03-02' 4)"
              api POST /match/today
            } > /dev/null

            examples/pipeline.sh || echo crashed
            json PUT /sandbox/clock '{"now": "2026-03-02T08:00:00Z"}' > /dev/null
            examples/pipeline.sh
            echo $(wc -l < outbox) messages to $(sort -u outbox | wc -l) donors
            for status in sent cancelled; do echo $(api GET /notifications?status=$status | jq '.items | length') $status; done
            """;

        Assert.Equal("crashed\n2 messages to 2 donors\n2 sent\n2 cancelled", (await RunInSandbox([Script])).Trim());
    }

    [Fact]
    public void Every_link_of_the_manual_leads_somewhere_and_every_setting_is_described()
    {
        string[] pages = [Repository.PathOf("README.md"), .. Directory.GetFiles(Repository.PathOf("docs"), "*.md")];
        var links = pages
            .SelectMany(page =>
                Regex
                    .Matches(File.ReadAllText(page), @"\]\((?!https?:)(?<file>[^)#]*)(#(?<anchor>[^)]+))?\)")
                    .Select(link =>
                        (
                            File: link.Groups["file"].Length == 0
                                ? page
                                : Path.Combine(Path.GetDirectoryName(page), link.Groups["file"].Value),
                            Anchor: link.Groups["anchor"].Value
                        )
                    )
            )
            .ToList();

        Assert.NotEmpty(links);
        Assert.All(links, link =>
            Assert.True(Path.Exists(link.File) && (link.Anchor == "" || Anchors(link.File).Contains(link.Anchor)))
        );
        Assert.All(Settings.Names, setting =>
            Assert.Contains($"Matching__{setting}", File.ReadAllText(Repository.PathOf("docs/configuration.md")))
        );
    }

    private static async Task<string> RunInSandbox(IEnumerable<string> blocks)
    {
        await using var service = await ServiceProcess.Serve(
            ["--sandbox"],
            ("ConnectionStrings__Matching", await TestPostgres.NewDatabase()),
            ("Matching__AdminKey", "try-it")
        );
        var functions = Blocks("docs/integration.md", "sh")[0].Split("\n\n")[0];
        return await Run([functions, .. blocks], service);
    }

    // The script's own folder is removed afterwards, and with it what mktemp makes.
    private static Task<string> Run(IEnumerable<string> blocks, ServiceProcess service) =>
        Tool.Bash(
            string.Join('\n', ["export TMPDIR=$PWD", "ln -s \"$1\" examples", .. blocks])
                .Replace(Launch.DefaultUrls, service.Url),
            Repository.PathOf("examples")
        );

    private static IEnumerable<string> Anchors(string page) =>
        File.ReadLines(page)
            .Where(line => line.StartsWith('#'))
            .Select(heading =>
                Regex.Replace(heading.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-')
            );

    private static List<string> Blocks(string page, string language) =>
        [
            .. Regex
                .Matches(
                    File.ReadAllText(Repository.PathOf(page)),
                    $"```{language}\n(.*?)\n```",
                    RegexOptions.Singleline
                )
                .Select(block => block.Groups[1].Value),
        ];
}
