using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MatchingService.Benchmarks.Scale;

namespace MatchingService.Benchmarks.Breadth;

/// <summary>
/// A real service with a synthetic blood service in it. At ten times the scale it has ten times the area, so a place has
/// as many donors and neighbours as before.
/// </summary>
internal sealed class World(ServiceProcess service, CpuClock clock, Receiver receiver, int scale, int seed)
    : IAsyncDisposable
{
    private bool isWarmingUp;

    public Random Random { get; } = new(seed);

    public int Scale => scale;

    public int Donors => 10_000 * scale;

    public int Sites => 50 * scale;

    public DateOnly Today { get; set; } = ReferenceLoad.Start;

    /// <summary>The <c>#</c> of this round.</summary>
    public int Number { get; private set; }

    /// <summary>The answer to the latest call.</summary>
    public JsonNode? Last { get; private set; }

    public string WebhookUrl => receiver.Url;

    public static async Task<World> StartAsync(int scale, int seed)
    {
        var database = await TestPostgres.NewDatabase();

        // Compiling code again as it gets hot would count against whichever case came next.
        var service = await ServiceProcess.Serve(
            ["--sandbox"],
            ("ConnectionStrings__Matching", database),
            ("Matching__Webhooks__AllowPrivate", "true"),
            ("DOTNET_TieredCompilation", "0")
        );
        var world = new World(service, await CpuClock.Of(service, database), await Receiver.Start(), scale, seed);
        try
        {
            foreach (var step in History.Steps(scale))
            {
                await world.TimeAsync(step, isWarmUp: false);
            }

            await TestPostgres.Query<int>(database, "VACUUM ANALYZE");
            return world;
        }
        catch
        {
            await world.DisposeAsync();
            throw;
        }
    }

    /// <summary>As many items as a call has at this scale.</summary>
    public T[] Many<T>(int usual, Func<int, T> item) => [.. Enumerable.Range(0, Size(usual)).Select(item)];

    public int Size(int usual) => isWarmingUp ? Math.Min(usual, 10) : usual * scale;

    public string Day(int ahead) => $"{Today.AddDays(ahead):O}";

    public string AnyDonor() => $"d{Random.Next(Donors)}";

    public string AnySite() => $"r{Random.Next(Sites)}";

    public double Degrees(int from) => Math.Round(from + (0.6 * Math.Sqrt(scale) * Random.NextDouble()), 5);

    public async Task<Cost> TimeAsync(RouteCase one, bool isWarmUp)
    {
        (isWarmingUp, Number) = (isWarmUp, Number + 1);
        return await clock.Time(await PrepareAsync(one));
    }

    public async ValueTask DisposeAsync()
    {
        await service.DisposeAsync();
        await receiver.DisposeAsync();
    }

    private async Task<Func<Task>> PrepareAsync(RouteCase one)
    {
        if (one.Before is { } before)
        {
            await (await PrepareAsync(before))();
        }

        var words = Regex.Replace(one.Request, "{([^}]*)}", id => Fill(id.Groups[1].Value)).Split(' ');
        var body = one.Body?.Invoke(this);
        return async () =>
        {
            await SendAsync(words[0], words[1], body);
            while (one.StartsJob && Last!.Text("status") != "completed")
            {
                await Task.Delay(
                    Last!.Text("status") == "running" ? 200 : throw new InvalidOperationException($"{Last}")
                );
                await SendAsync("GET", words[1], null);
            }
        };
    }

    private string Fill(string id) =>
        id == "$"
            ? (Last!["id"] ?? Last["model"]?["id"] ?? Last["items"]![0]!["id"])!.ToString()
            : id.Replace("#", $"{Number}");

    // A call that fails is quick, and must not pass for that.
    private async Task SendAsync(string method, string path, object? body)
    {
        var answer = await service.Api.Send(new(method), path, body);
        Last = answer.Response.Content.Headers.ContentType?.MediaType == "application/json" ? answer.Json : null;
        if (!answer.Response.IsSuccessStatusCode || (method == "POST" && answer.Text.Contains("\"status\":\"failed\"")))
        {
            throw new InvalidOperationException(
                $"{method} {path}: {answer.Text[..Math.Min(answer.Text.Length, 1_000)]}"
            );
        }
    }
}
