using System.Text.Json.Nodes;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Features.Experiments;

/// <summary>
/// Writes experiments briefly. An arm is named after its policy, and days count from <see cref="TestService.Start"/>.
/// </summary>
internal static class Trials
{
    public static JsonObject Design(
        int from = 0,
        int to = 27,
        string region = null,
        string salt = null,
        (string Policy, double Share)[] arms = null
    ) =>
        new()
        {
            ["region"] = region,
            ["from"] = Town.Date(from),
            ["to"] = Town.Date(to),
            ["salt"] = salt,
            ["arms"] = new JsonArray([
                .. (arms ?? [("rand", 0.5), ("max", 0.5)]).Select(arm => new JsonObject
                {
                    ["name"] = arm.Policy,
                    ["share"] = arm.Share,
                    ["policy"] = new JsonObject { ["name"] = arm.Policy },
                }),
            ]),
        };

    public static JsonObject With(this JsonObject design, Action<JsonObject> change)
    {
        change(design);
        return design;
    }

    /// <summary>
    /// Donors named REGION-NUMBER, at so many kilometres along the town's meridian, whose first days fill a cycle of
    /// that many days.
    /// </summary>
    public static Task ImportDonors(
        this ApiClient api,
        IEnumerable<int> numbers,
        Func<int, double> km,
        int cycle,
        string region = "default"
    )
    {
        var rows = numbers.Select(number =>
            $"{region}-{number},{region},{Town.LatitudeAt(km(number))},{Town.Longitude},{Town.Date(number % cycle)}"
        );
        return api.Post(
                "/donors/import",
                new StringContent(string.Join('\n', rows.Prepend("id,region,latitude,longitude,firstDay")))
            )
            .Ok();
    }

    public static Task Act(this ApiClient api, IEnumerable<JsonNode> notifications) =>
        api.Post(
                "/feedback",
                notifications
                    .Select(notification => new { notificationId = notification.Text("id"), action = "call" })
                    .ToList()
            )
            .Ok();

    /// <summary>
    /// Moves the clock to the first day on which the notifications of <paramref name="day"/> are mature.
    /// </summary>
    public static Task Mature(this ApiClient api, int day) => api.SetDay(TestService.Start.AddDays(day + 8));
}
