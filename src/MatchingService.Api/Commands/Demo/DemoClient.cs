using System.Text.Json.Nodes;
using MatchingService.Api.Commands.Shared;
using MatchingService.Api.Http;

namespace MatchingService.Api.Commands.Demo;

/// <summary>Calls the demo's own service, as a pipeline would.</summary>
internal sealed class DemoClient(string listening, string key, CancellationToken cancellation) : IDisposable
{
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new Uri(Reachable(listening)),
        Timeout = Timeout.InfiniteTimeSpan,
        DefaultRequestHeaders = { Authorization = new("Bearer", key) },
    };

    /// <summary>Where this machine reaches a service that listens on every address.</summary>
    public static string Reachable(string listening) =>
        listening
            .Replace("//0.0.0.0:", "//127.0.0.1:", StringComparison.Ordinal)
            .Replace("//[::]:", "//localhost:", StringComparison.Ordinal);

    public async Task SendAsync(IEnumerable<Call> calls)
    {
        foreach (var call in calls)
        {
            await SendAsync(call.Method, call.Path, call.Body);
        }
    }

    /// <exception cref="HttpRequestException">The answer was no success.</exception>
    public async Task<JsonNode> SendAsync(HttpMethod method, string path, object? body = null)
    {
        using var request = new HttpRequestMessage(method, path)
        {
            Content = body is null ? null : JsonContent.Create(body, options: Json.Api),
        };
        using var response = await http.SendAsync(request, cancellation);
        var text = await response.Content.ReadAsStringAsync(cancellation);
        return response.IsSuccessStatusCode
            ? JsonNode.Parse(text.Length > 0 ? text : "{}")!
            : throw new HttpRequestException($"The demo's {method} {path} answered {(int)response.StatusCode}: {text}");
    }

    public void Dispose() => http.Dispose();
}
