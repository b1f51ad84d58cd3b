using System.Globalization;
using System.Text.Json.Nodes;
using MatchingService.Core.Policies;

namespace MatchingService.Api.Tests.Engine.Models;

/// <summary>Donors who are all notified every day under <c>max</c>. Half of them are young.</summary>
internal sealed class LearningTown(TestService service) : IAsyncDisposable
{
    private const int Donors = 400;

    public TestService Service => service;

    public ApiClient Api => service.Api;

    public static async Task<LearningTown> Open(bool learns = true, params (string Name, string Value)[] settings)
    {
        var town = new LearningTown(await TestService.Sandbox(settings));
        await town.AddRegion("default");
        await town.Api.Put("/models/learning", new { enabled = learns }).Ok();
        return town;
    }

    /// <summary>Half of the young act, and a tenth of the old.</summary>
    public static bool YoungAct(JsonNode notification) => ActsAt(notification, young: 0.5, old: 0.1);

    public static bool ActsAt(JsonNode notification, double young, double old) =>
        DrawOf(notification) < (NumberOf(notification) % 2 == 0 ? young : old);

    public static double DrawOf(JsonNode notification) =>
        new Draws(seed: 7, Draws.Hash(notification.Text("donorId") + notification.Text("date")), day: 0).Next();

    public async Task AddRegion(string region)
    {
        await Api.Put($"/regions/{region}", new { k = 1, policy = new { name = "max" } }).Ok();
        await Api.AddRecipient($"{region}-bank", region: region);
        var donors = Enumerable
            .Range(0, Donors)
            .Select(donor => new
            {
                id = $"{region}-{donor}",
                latitude = Town.LatitudeAt(donor % 7 / 7.0),
                longitude = Town.Longitude,
                age = donor % 2 == 0 ? 20 : 60,
            });
        await Api.Post($"/donors/import?region={region}", donors).Ok();
    }

    /// <summary>Runs a day, waits for what learning does after it, and then reports the actions.</summary>
    public async Task<Day> Play(int day, Func<JsonNode, bool> acts)
    {
        var played = await service.Play(day);
        await Wait.Until(async () =>
            await Learning() is var learning
            && (
                !(bool)learning["enabled"]
                || (
                    learning.Text("checkedAt")?[..10] == Town.Date(day)
                    && learning["lastTraining"]?.Text("status") != "running"
                )
            )
        );
        var actions = played
            .Notifications.Where(acts)
            .Select(one => new { notificationId = one.Text("id"), action = "call" })
            .ToList();
        if (actions.Count > 0)
        {
            await Api.Post("/feedback", actions).Ok();
        }

        return played;
    }

    public async Task Play(int[] days, Func<JsonNode, bool> acts)
    {
        foreach (var day in days)
        {
            await Play(day, acts);
        }
    }

    public Task<JsonNode> Learning() => Api.Get("/models/learning").Ok();

    public async Task<string> ActiveModel() =>
        (await Api.List("/models")).Single(model => (bool)model["active"]).Text("id");

    public ValueTask DisposeAsync() => service.DisposeAsync();

    private static int NumberOf(JsonNode notification) =>
        int.Parse(notification.Text("donorId").Split('-')[1], CultureInfo.InvariantCulture);
}
