using System.Text;
using System.Text.Json.Nodes;
using MatchingService.Core.Impact;

namespace MatchingService.Api.Tests.Features.Impact;

/// <summary>
/// Regions of 1,200 donors that have run for twelve days with half of them held out. "changed" began with none, and
/// then had a fifth. "arms" also has an experiment. It is noon on the last day.
/// </summary>
public sealed class HeldOutTown : IAsyncLifetime
{
    public const int LastDay = 11;

    private static readonly string[] Regions = ["steady", "changed", "arms"];

    internal TestService Service { get; private set; }

    internal ApiClient Api => Service.Api;

    public async ValueTask InitializeAsync()
    {
        Service = await TestService.Sandbox(("Matching:RetentionDays", "30"));
        foreach (var region in Regions)
        {
            var settings = new
            {
                k = 12,
                policy = new { name = "max" },
                messageCost = 0.25,
            };
            await Api.Put($"/regions/{region}", settings).Ok();
            await SetShare(region, region == "changed" ? 0 : 0.5);
            await Api.AddRecipient($"{region}-bank", region: region);
            await Import(
                "donors",
                "id,latitude,longitude,region",
                Ids(region).Select(id => $"{id},18.5,73.85,{region}")
            );
        }

        var arms = "ab".Select(name => new
        {
            name,
            share = name == 'a' ? 0.4 : 0.6,
            policy = new { name = "max" },
        });
        await Api.Put(
                "/experiments/e",
                new
                {
                    region = "arms",
                    from = Town.Date(0),
                    to = Town.Date(30),
                    salt = "s",
                    arms,
                }
            )
            .Ok();
        for (var day = 0; day <= LastDay; day++)
        {
            await SetShare(
                "changed",
                day switch
                {
                    < 2 => 0,
                    < 6 => 0.2,
                    _ => 0.5,
                }
            );
            await Api.SetDay(TestService.Start.AddDays(day));
            await DirectRuns.Today(Service.Services, "");
        }
    }

    public ValueTask DisposeAsync() => Service.DisposeAsync();

    internal static List<string> Ids(string region) => [.. Enumerable.Range(0, 1_200).Select(n => $"{region}-{n}")];

    internal static List<string> Side(string region, bool heldOut, double share = 0.5) =>
        Ids(region).FindAll(id => Holdout.Contains(region, id, share) == heldOut);

    internal Task<JsonNode> Impact(string region, string query = "") =>
        Api.Get($"/metrics/impact?region={region}&{query}").Ok();

    /// <summary>Logs donations by so many of the donors on each day, none of whom gives twice.</summary>
    internal Task Give(List<string> donors, int daily, int from = 0, int to = LastDay) =>
        Import(
            "feedback",
            "donorId,date,action",
            Enumerable
                .Range(from * daily, (to - from + 1) * daily)
                .Select(at => $"{donors[at]},{Town.Date(at / daily)},donation")
        );

    internal Task Import(string what, string header, IEnumerable<string> rows) =>
        Api.Post($"/{what}/import", Encoding.UTF8.GetBytes($"{header}\n{string.Join('\n', rows)}")).Ok();

    internal Task ForgetDonations() =>
        Service.Execute(
            "DELETE FROM bookings; UPDATE donors SET last_donated_on = NULL WHERE last_donated_on IS NOT NULL; DELETE FROM donations"
        );

    private Task<JsonNode> SetShare(string region, double holdoutShare) =>
        Api.Put($"/regions/{region}", new { holdoutShare }).Ok();
}
