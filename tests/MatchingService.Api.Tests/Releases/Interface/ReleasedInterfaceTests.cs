using System.Security.Cryptography;
using System.Text.Json.Nodes;
using MatchingService.Api.Commands;
using MatchingService.Api.Host;
using MatchingService.Api.Tests.Features.Monitoring;
using Microsoft.Extensions.Configuration;

namespace MatchingService.Api.Tests.Releases.Interface;

/// <summary>The first promise: a program written against a release keeps working.</summary>
public class ReleasedInterfaceTests
{
    public static TheoryData<string> Releases => [.. Release.Names];

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Every_route_and_metric_is_kept(string name)
    {
        var release = new Release(name);

        // The recorded history gives every metric a value.
        await using var service = await StoredDatabase.Serve(await new StoredDatabase(name).Restore(), ProcessRole.Api);
        var description = await service.Api.Get("/swagger/v1/swagger.json").Ok();
        var scrape = await Scrape.Of(service);

        ReleaseAssert.Unbroken([
            .. Compatibility
                .Breaks(RouteParts.Of(release.Json("openapi.json.gz")), RouteParts.Of(description))
                .Where(change => !Corrections.IsAnnounced(change)),
            .. Compatibility.Breaks(MetricParts.Of(release.Text("metrics.txt")), MetricParts.Of(scrape.Text)),
        ]);
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Every_command_and_flag_is_kept(string name)
    {
        var released = CommandParts.Of(new Release(name).Text("help.txt"));

        ReleaseAssert.Unbroken(Compatibility.Breaks(released, CommandParts.Of(await CommandParts.Help())));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void Every_setting_is_still_taken_and_none_has_become_required(string name)
    {
        var all = new Release(name).Lines("settings.env");

        // The release itself wants an audience with an authority.
        var alone = all.Where(line => !line.StartsWith("Matching__Jwt__Authority=", StringComparison.Ordinal));

        ReleaseAssert.Unbroken(
            new[] { RefusalOf(), RefusalOf(all) }.Concat(alone.Select(line => RefusalOf(line))).OfType<string>()
        );
    }

    [Theory]
    [InlineData("Matching__Dropped=1")]
    [InlineData("Matching__Jwt__Dropped=1")]
    [InlineData("Matching__Workers=2.5")]
    [InlineData("Matching__MaxJsonBytes=5000000000")]
    public void A_setting_that_is_gone_or_of_a_narrower_type_would_be_seen(string line) =>
        Assert.NotNull(RefusalOf(line));

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task A_scenario_file_still_plays_under_every_policy_and_the_report_keeps_its_fields(string name)
    {
        var release = new Release(name);
        using var output = new StringWriter();
        using var error = new StringWriter();

        var exitCode = await CommandLine.RunAsync(
            [
                "simulate",
                "--scenario",
                release.PathOf("scenario.json"),
                .. release.Text("simulation.flags").Trim().Split(' '),
            ],
            output,
            error
        );

        Assert.True(exitCode == 0, error.ToString());
        var released = release.Json("simulation.json");
        ReleaseAssert.Unbroken(
            new AnswerComparison(mayDiffer: path => !IsReadFromScenario(path)).Differences(
                released,
                JsonNode.Parse(output.ToString())
            )
        );
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void Every_migration_is_kept_byte_for_byte(string name)
    {
        var folder = Repository.PathOf("src/MatchingService.Storage/Migrations");
        var released = new Release(name).Lines("migrations.sha256");

        var today = Directory
            .GetFiles(folder)
            .Select(file =>
                $"{Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(file)))}  {Path.GetFileName(file)}"
            );

        Assert.NotEmpty(released);
        ReleaseAssert.Unbroken(released.Except(today).Select(line => $"{line.Split(' ')[^1]} is changed or gone"));
    }

    // A policy's figures may improve from one release to the next.
    private static bool IsReadFromScenario(string path) =>
        path is "$.results" or "$.results[].policy" || path.StartsWith("$.normalization.", StringComparison.Ordinal);

    /// <returns>Why the service would not start with these variables; null if it would.</returns>
    private static string RefusalOf(params string[] lines)
    {
        var variables = lines
            .Select(line => line.Split('=', 2))
            .ToDictionary(pair => pair[0].Replace("__", ":"), pair => pair[1]);
        return Record
            .Exception(() => Settings.Read(new ConfigurationBuilder().AddInMemoryCollection(variables).Build()))
            ?.Message;
    }
}
