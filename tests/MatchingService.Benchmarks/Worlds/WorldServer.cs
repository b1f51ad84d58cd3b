using System.Text.Json.Nodes;
using MatchingService.Api.Commands.Shared;
using MatchingService.Simulation.Hidden;

namespace MatchingService.Benchmarks.Worlds;

/// <summary>
/// A real <c>matching serve</c>, run as an untended blood service would run it. It learns of its worlds only what their
/// systems send. Worlds in one server share its model, so give one that learns a server of its own.
/// </summary>
/// <example>
/// <code>
/// await using var postgres = new TestPostgres();
/// await using var server = await WorldServer.Start(learns: true);
/// var served = await server.Add(new WorldOptions { Seed = 201 }, new { policy = new { name = "max" } });
/// await server.Play(84);
/// Console.WriteLine(served.Gain(first: 70, days: 14).Chosen);
/// </code>
/// </example>
internal sealed class WorldServer(ServiceProcess process, bool learns) : IAsyncDisposable
{
    private const int Batch = 5_000;

    private readonly Dictionary<string, ServedWorld> worlds = [];

    public ApiClient Api => process.Api;

    private DateOnly Today =>
        worlds.Values.First().Blood is var blood ? blood.World.Options.DateOf(blood.Today) : default;

    public static async Task<WorldServer> Start(bool learns)
    {
        var process = await ServiceProcess.Serve(
            ["--sandbox"],
            ("ConnectionStrings__Matching", await TestPostgres.NewDatabase())
        );
        await process.Api.Put("/models/learning", new { enabled = learns }).Ok();
        return new(process, learns);
    }

    /// <summary>
    /// Loads a world, before the first day is played. The first is the region <c>default</c>. A region gives two days'
    /// notice and offers a week of dates, unless its settings say otherwise.
    /// </summary>
    /// <param name="settings">Any fields of <c>PUT /regions/{id}</c>.</param>
    /// <param name="historyDays">How much of the log of donations and of the flows is imported.</param>
    public async Task<ServedWorld> Add(WorldOptions options, object settings = null, int historyDays = PastReport.Days)
    {
        var (region, prefix) = worlds.Count == 0 ? ("default", "") : ($"w{worlds.Count}", $"w{worlds.Count}-");
        var served = new ServedWorld(new BloodService(World.Generate(options with { IdPrefix = prefix })), region);
        worlds.Add(region, served);
        await Api.SetDay(Today);
        await Send([served.Feed.Settings]);
        await Api.Put($"/regions/{region}", new { noticeDays = 2, visitDays = 7 }).Ok();
        await Api.Put($"/regions/{region}", settings ?? new { }).Ok();
        await Send([.. served.Feed.Register(), .. served.Feed.Drives(), .. served.Feed.History(historyDays)]);
        return served;
    }

    /// <summary>Plays whole days in every world. Between calls, the clock stands on the last day played.</summary>
    public async Task Play(int days)
    {
        for (var day = 0; day < days; day++)
        {
            await Api.SetDay(Today);
            await Send(Call.Together(worlds.Values.SelectMany(served => served.Morning())));
            var runs = (await Api.Post("/match/today?wait=600&limit=1").Ok()).Items("runs");
            if (runs.Find(run => run.Text("status") != "completed") is { } unfinished)
            {
                throw new InvalidOperationException($"The run did not complete: {unfinished}");
            }

            await SendOut("notifications", (served, notification) => served.Deliver(notification));
            await SendOut("follow-ups", (served, followUp) => served.FollowUps.Add(followUp));
            await WaitForLearning();
            await Send(Call.Together(worlds.Values.SelectMany(served => served.EndDay())));
        }
    }

    public ValueTask DisposeAsync() => process.DisposeAsync();

    private async Task Send(IEnumerable<Call> calls)
    {
        foreach (var call in calls)
        {
            await Api.Send(call.Method, call.Path, call.Body).Ok();
        }
    }

    private async Task SendOut(string subject, Action<ServedWorld, JsonNode> deliver)
    {
        while ((await Api.Post($"/{subject}/claim", new { limit = Batch }).Ok()).Items() is { Count: > 0 } items)
        {
            items.ForEach(item => deliver(worlds[item.Text("region")], item));
            await Api.Post($"/{subject}/ack", items.Select(item => new { id = item.Text("id"), status = "sent" })).Ok();
        }
    }

    // A real day is long enough for a training, so the clock waits for it.
    private async Task WaitForLearning()
    {
        while (learns && await Api.Get("/models/learning").Ok() is var learning)
        {
            var hasChecked = learning.Text("checkedAt")?.StartsWith($"{Today:O}", StringComparison.Ordinal);
            if (hasChecked is true && learning["lastTraining"]?.Text("status") != "running")
            {
                return;
            }

            await Task.Delay(100);
        }
    }
}
