using System.Diagnostics;
using System.Net.Http.Json;

namespace MatchingService.Benchmarks.Country;

/// <summary>Four senders that claim and ack in batches of 1,000. They read only the ids, since they share the service's cores.</summary>
internal static class Senders
{
    /// <returns>The seconds until nothing was left.</returns>
    public static async Task<double> DeliverAll(ApiClient api, int expected)
    {
        var watch = Stopwatch.StartNew();
        var sent = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Send(api.Http)));
        return sent.Sum() == expected
            ? watch.Elapsed.TotalSeconds
            : throw new InvalidOperationException($"{sent.Sum()} of {expected} were delivered.");
    }

    private static async Task<int> Send(HttpClient http)
    {
        var sent = 0;
        while (await Post<Claim>(http, "/notifications/claim", new { limit = 1_000 }) is { Items: [_, ..] items })
        {
            sent += (
                await Post<Acked>(http, "/notifications/ack", Array.ConvertAll(items, item => new Ack(item.Id, "sent")))
            ).Updated;
        }

        return sent;
    }

    private static async Task<T> Post<T>(HttpClient http, string path, object body)
    {
        using var response = await http.PostAsJsonAsync(path, body);
        return await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<T>();
    }

    private sealed record Claim(Claimed[] Items);

    private sealed record Claimed(Guid Id);

    private sealed record Ack(Guid Id, string Status);

    private sealed record Acked(int Updated);
}
