using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Engine.Runs.Need;

internal static class NeedTown
{
    /// <summary>
    /// Donors d0 and up, within 10 km of the town's centre. The even ones are O− and the odd ones A+.
    /// </summary>
    public static Task Import(ApiClient api, int donors, string region = "default")
    {
        var rows = Enumerable
            .Range(0, donors)
            .Select(n =>
                $"{region}-d{n},{Town.LatitudeAt(n / 2 % 100 / 10.0)},{Town.Longitude},{(n % 2 == 0 ? "O-" : "A+")}\n"
            );
        return api.Post(
                $"/donors/import?region={region}",
                new StringContent("id,lat,lon,bloodType\n" + string.Concat(rows))
            )
            .Ok();
    }

    public static Task<JsonNode> PutSite(
        ApiClient api,
        string id,
        double km,
        int? slots,
        string[] openWeekdays = null,
        string region = null,
        string kind = null
    ) =>
        api.Put(
                $"/recipients/{id}",
                new
                {
                    name = $"Site {id}",
                    latitude = Town.LatitudeAt(km),
                    longitude = Town.Longitude,
                    slots,
                    openWeekdays,
                    region,
                    kind,
                }
            )
            .Ok();

    public static double Filled(IEnumerable<JsonNode> notifications, double showRate) =>
        notifications.Sum(one => one.Number("weight")) * showRate;
}
