using System.Text;
using System.Text.Json.Nodes;

namespace MatchingService.Api.Tests.Harness;

internal static class Senders
{
    public static Task Ack(this ApiClient api, IEnumerable<JsonNode> notifications, string status) =>
        api.Post("/notifications/ack", notifications.Select(one => new { id = one.Text("id"), status })).Ok();

    public static Task Act(this ApiClient api, JsonNode notification) =>
        api.Post("/feedback", new { notificationId = notification.Text("id"), action = "call" }).Ok();

    /// <summary>Imports donors who all live at one place and are first due on one day.</summary>
    public static Task AddCrowd(this ApiClient api, string prefix, int count, double km = 0, int firstDay = 0)
    {
        var rows = Enumerable
            .Range(0, count)
            .Select(donor => $"{prefix}{donor},{Town.LatitudeAt(km)},{Town.Longitude},{Town.Date(firstDay)}\n");
        return api.Post(
                "/donors/import",
                Encoding.UTF8.GetBytes($"id,latitude,longitude,firstDay\n{string.Concat(rows)}")
            )
            .Ok();
    }

    /// <summary>The weight of each of a donor's edges, by recipient.</summary>
    public static async Task<Dictionary<string, double>> Edges(this ApiClient api, string donorId) =>
        (await api.Get($"/donors/{donorId}/candidates").Ok())
            .Items()
            .ToDictionary(edge => edge.Text("recipientId"), edge => edge.Number("weight"));

    public static Task AddSite(
        this ApiClient api,
        string id,
        int slots,
        double km = 0,
        string kind = null,
        string[] openWeekdays = null,
        double? priority = null
    ) =>
        api.Put(
                $"/recipients/{id}",
                new
                {
                    latitude = Town.LatitudeAt(km),
                    longitude = Town.Longitude,
                    slots,
                    kind,
                    openWeekdays,
                    priority,
                }
            )
            .Ok();
}
