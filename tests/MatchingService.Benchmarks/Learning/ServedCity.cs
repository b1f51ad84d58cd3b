using System.Text.Json.Nodes;
using MatchingService.Simulation.Hidden;

namespace MatchingService.Benchmarks.Learning;

/// <summary>One notification, with the donor and the site as positions in the city.</summary>
internal sealed record Played(int Day, int Donor, int Site, double Weight);

/// <summary>
/// A hidden city in front of a real <c>matching serve</c>. The service learns of it only what a pipeline would send.
/// </summary>
internal sealed class ServedCity(World city, ServiceProcess process) : IAsyncDisposable
{
    private static readonly DateOnly Start = new(2026, 3, 2);

    private readonly Dictionary<string, int> donors = city
        .Donors.Index()
        .ToDictionary(donor => donor.Item.Id, donor => donor.Index);
    private readonly Dictionary<string, int> sites = city
        .Sites.Index()
        .ToDictionary(site => site.Item.Id, site => site.Index);
    private readonly BloodService blood = new(city);
    private readonly List<(int Day, string NotificationId)> actions = [];
    private int today;

    public ApiClient Api => process.Api;

    public List<Played> Notifications { get; } = [];

    /// <summary>Whether donors act at the notification's own weight, and not at the city's true chance.</summary>
    public bool ActsAtWeights { get; set; }

    /// <summary>Actions that would be reported on such a day are lost.</summary>
    public Func<int, bool> FeedIsDownOn { get; set; } = _ => false;

    public static async Task<ServedCity> Serve(World city, string policy, bool learns)
    {
        var process = await ServiceProcess.Serve(
            ["--sandbox"],
            ("ConnectionStrings__Matching", await TestPostgres.NewDatabase())
        );
        var donors = city.Donors.Select(donor => new
        {
            donor.Id,
            donor.Place.Latitude,
            donor.Place.Longitude,
            donor.Age,
            donor.ActiveDays30d,
            JoinedOn = Start.AddDays(-donor.TenureDays),
            FirstDay = Start.AddDays(donor.FirstDay),
        });
        await process.Api.SetDay(Start);
        await process
            .Api.Put(
                "/regions/default",
                new
                {
                    city.Options.K,
                    city.Options.RadiusKm,
                    policy = new { name = policy },
                }
            )
            .Ok();
        await process.Api.Post("/donors/import", donors).Ok();
        await process.Api.Put("/models/learning", new { enabled = learns }).Ok();
        return new(city, process);
    }

    public async Task Play(int days)
    {
        for (var last = today + days; today < last; today++)
        {
            await Api.SetDay(Start.AddDays(today));
            foreach (var site in city.Sites.Where(site => site.OpensOn == today))
            {
                await Api.Put($"/recipients/{site.Id}", new { site.Place.Latitude, site.Place.Longitude }).Ok();
            }

            (await Api.MatchToday()).Notifications.ForEach(Receive);
            blood.EndDay();
            await WaitForLearning();
            var arriving = actions
                .Where(action => action.Day == today)
                .Select(action => new { action.NotificationId, action = "call" })
                .ToList();
            if (arriving.Count > 0 && !FeedIsDownOn(today))
            {
                await Api.Post("/feedback", arriving).Ok();
            }
        }
    }

    /// <summary>Of the days from <paramref name="first"/> on.</summary>
    public GainTally Gain(int first, int days) =>
        GainTally.Sum(
            Notifications
                .Where(one => one.Day >= first && one.Day < first + days)
                .Select(one => city.Gain(one.Donor, one.Site, one.Day))
        );

    public ValueTask DisposeAsync() => process.DisposeAsync();

    private void Receive(JsonNode notification)
    {
        var played = new Played(
            today,
            donors[notification.Text("donorId")],
            sites[notification.Text("recipientId")],
            notification.Number("weight")
        );
        Notifications.Add(played);
        if (blood.Send(played.Donor, played.Site, today, ActsAtWeights ? played.Weight : null).Answered)
        {
            actions.Add((today, notification.Text("id")));
        }
    }

    // A real day is long enough for a training, so the clock waits for it.
    private async Task WaitForLearning()
    {
        while (await Api.Get("/models/learning").Ok() is var learning && (bool)learning["enabled"])
        {
            var hasChecked = learning
                .Text("checkedAt")
                ?.StartsWith($"{Start.AddDays(today):O}", StringComparison.Ordinal);
            if (hasChecked is true && learning["lastTraining"]?.Text("status") != "running")
            {
                return;
            }

            await Task.Delay(200);
        }
    }
}
