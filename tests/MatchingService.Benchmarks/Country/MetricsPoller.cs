using System.Diagnostics;
using MatchingService.Benchmarks.Scale;

namespace MatchingService.Benchmarks.Country;

/// <summary>Asks for some routes every five seconds, as dashboards do, and times their answers.</summary>
internal sealed class MetricsPoller : IDisposable
{
    private readonly PeriodicTimer timer = new(TimeSpan.FromSeconds(5));
    private readonly List<(string Path, double Seconds, bool Succeeded)> polls = [];
    private readonly Task polling;

    public MetricsPoller(ApiClient api, params string[] paths) => polling = Poll(api, paths);

    /// <summary>Stops, and prints what it saw.</summary>
    /// <returns>Whether every poll was answered.</returns>
    public async Task<bool> Report()
    {
        Dispose();
        await polling;
        foreach (var route in polls.GroupBy(poll => poll.Path))
        {
            Console.WriteLine(
                $"{route.Key}: {route.Count()} polls, {route.Count(poll => !poll.Succeeded)} failed, "
                    + $"median {route.Select(poll => poll.Seconds).Median():F2} s, "
                    + $"slowest {route.Max(poll => poll.Seconds):F2} s"
            );
        }

        return polls.Count > 0 && polls.All(poll => poll.Succeeded);
    }

    public void Dispose() => timer.Dispose();

    private async Task Poll(ApiClient api, string[] paths)
    {
        while (await timer.WaitForNextTickAsync())
        {
            foreach (var path in paths)
            {
                var watch = Stopwatch.StartNew();
                var answer = await api.Get(path);
                polls.Add((path, watch.Elapsed.TotalSeconds, answer.Response.IsSuccessStatusCode));
            }
        }
    }
}
