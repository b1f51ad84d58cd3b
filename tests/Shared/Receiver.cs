using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace MatchingService.Testing;

/// <summary>A receiver of webhooks on a free loopback port, which keeps every request.</summary>
internal sealed class Receiver : IAsyncDisposable
{
    private WebApplication app;

    public string Url => app.Urls.Single();

    public ConcurrentQueue<Received> Requests { get; } = [];

    /// <summary>Runs after a request is kept. By default it answers 200.</summary>
    public Func<HttpContext, Task> Answer { get; set; } = _ => Task.CompletedTask;

    public static async Task<Receiver> Start()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        var receiver = new Receiver { app = builder.Build() };
        receiver.app.Run(async context =>
        {
            var request = context.Request;
            using var body = new StreamReader(request.Body);
            var headers = request.Headers.ToDictionary(
                header => header.Key.ToLowerInvariant(),
                header => header.Value.ToString()
            );
            receiver.Requests.Enqueue(new(request.Path, headers, await body.ReadToEndAsync()));
            await receiver.Answer(context);
        });
        await receiver.app.StartAsync();
        return receiver;
    }

    /// <summary>Gives no answer until the sender gives up.</summary>
    public static Task Hang(HttpContext context) =>
        Task.Delay(Timeout.Infinite, context.RequestAborted).ContinueWith(_ => { }, TaskScheduler.Default);

    /// <summary>Waits for so many requests to a path.</summary>
    public async Task<List<Received>> At(string path, int count = 1)
    {
        await Wait.Until(() => Task.FromResult(Requests.Count(request => request.Path == path) >= count));
        return [.. Requests.Where(request => request.Path == path)];
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();
}

internal sealed record Received(string Path, Dictionary<string, string> Headers, string Body)
{
    public long ArrivedAtMs { get; } = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public string Id => Headers["webhook-id"];

    public string Type => JsonNode.Parse(Body).Text("type");

    public JsonNode Data => JsonNode.Parse(Body)["data"];
}
