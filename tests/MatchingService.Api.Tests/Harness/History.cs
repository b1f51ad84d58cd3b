using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using MatchingService.Engine.Imports;

namespace MatchingService.Api.Tests.Harness;

/// <summary>
/// Five days of notifications to donors who, unlike the starter model's, act far more often when young.
/// </summary>
internal static class History
{
    public const int Days = 5,
        PerDay = 200;

    /// <summary>The first day on which all five are past the attribution window.</summary>
    public const int Settled = Days + 7;

    public static bool Acts(JsonNode notification) =>
        int.Parse(notification.Text("donorId"), CultureInfo.InvariantCulture) is var donor
        && donor / 10 % 10 < (AgeOf(donor) == 20 ? 5 : 1);

    /// <returns>Each day's notifications.</returns>
    public static async Task<List<List<JsonNode>>> PlayAsync(TestService service)
    {
        await service.Api.Put("/regions/default", new { policy = new { name = "max" } }).Ok();
        await service.Api.AddRecipient("bank");
        var rows = Enumerable
            .Range(0, Days * PerDay)
            .Select(donor =>
                $"{donor},{Town.LatitudeAt(donor % 7)},{Town.Longitude},{AgeOf(donor)},{Town.Date(donor / PerDay)}"
            );
        await service
            .Api.Post(
                "/donors/import",
                Encoding.UTF8.GetBytes($"id,latitude,longitude,age,firstDay\n{string.Join('\n', rows)}")
            )
            .Ok();
        await service.Execute("UPDATE donors SET attributes = jsonb_build_object('youth', 60 - age)");

        var days = new List<List<JsonNode>>();
        for (var day = 0; day < Days; day++)
        {
            days.Add((await service.Play(day)).Notifications);
            await service
                .Api.Post(
                    "/feedback",
                    days[day].Where(Acts).Select(one => new { notificationId = one.Text("id"), action = "call" })
                )
                .Ok();
        }

        return days;
    }

    private static int AgeOf(int donor) => donor % 10 < 5 ? 20 : 60;
}
