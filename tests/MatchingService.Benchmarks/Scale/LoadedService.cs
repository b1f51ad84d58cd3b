using System.Diagnostics;
using System.Text.Json.Nodes;
using MatchingService.Engine.Imports;

namespace MatchingService.Benchmarks.Scale;

/// <summary>
/// A real <c>matching serve</c> process that holds the reference load. Every time is that of the HTTP call, as its
/// caller sees it.
/// </summary>
internal sealed class LoadedService(ServiceProcess process, string database) : IAsyncDisposable
{
    private int nextDay;

    public string Database => database;

    public ApiClient Api => process.Api;

    public double CpuSeconds
    {
        get
        {
            process.Process.Refresh();
            return process.Process.TotalProcessorTime.TotalSeconds;
        }
    }

    public double ImportSeconds { get; private set; }

    public double PeakMebibytes => process.PeakMebibytes;

    public static async Task<LoadedService> Start(int donors)
    {
        var database = await TestPostgres.NewDatabase();
        var service = new LoadedService(
            await ServiceProcess.Serve(["--sandbox"], ("ConnectionStrings__Matching", database)),
            database
        );
        await service.Import("recipients", ReferenceLoad.RecipientLines());
        await service.Import("availability", ReferenceLoad.AvailabilityLines());
        service.ImportSeconds = await service.Import("donors", ReferenceLoad.DonorLines(donors));
        return service;
    }

    /// <summary>Runs the next days under one policy.</summary>
    public async Task<List<TimedRun>> Play(string policy, int days, string timing = "fixed")
    {
        await process.Api.Put("/regions/default", new { timing, policy = new { name = policy } }).Ok();
        var runs = new List<TimedRun>();
        for (; runs.Count < days; nextDay++)
        {
            await process.Api.SetDay(ReferenceLoad.Start.AddDays(nextDay));
            await Import("availability", ReferenceLoad.AvailabilityLines(nextDay));

            // A real day has checkpoints between its runs, after which each page's first change is logged in full.
            await TestPostgres.Query<object>(database, "CHECKPOINT");
            var watch = Stopwatch.StartNew();
            var run = (await process.Api.Post("/match/today?wait=600&limit=1").Ok()).Items("runs").Single();
            runs.Add(
                run.Text("status") == "completed"
                    ? new(watch.Elapsed.TotalSeconds, run)
                    : throw new InvalidOperationException(run.ToJsonString())
            );
            Console.Error.WriteLine(
                $"day {nextDay} {policy}: {run.Count("notified")} in {runs[^1].Seconds:F2} s {run["stageSeconds"].ToJsonString()} {run["plan"]?["status"]} {run["plan"]?["seconds"]}"
            );
        }

        return runs;
    }

    /// <summary>The report of the period that starts on a day, with the median time of asking for it.</summary>
    public async Task<(double Seconds, JsonNode Report)> Fairness(int firstDay)
    {
        var path = $"/metrics/fairness?to={ReferenceLoad.Start.AddDays(firstDay + 27):O}";
        var seconds = new List<double>();
        while (seconds.Count < 60)
        {
            var watch = Stopwatch.StartNew();
            await process.Api.Get(path).Ok();
            seconds.Add(watch.Elapsed.TotalSeconds);
        }

        return (seconds.Skip(30).Median(), await process.Api.Get(path).Ok());
    }

    public async Task<double> Number(string sql) =>
        (await TestPostgres.Query<double>(database, $"SELECT ({sql})::float8"))[0];

    public ValueTask DisposeAsync() => process.DisposeAsync();

    private async Task<double> Import(string kind, IEnumerable<string> lines)
    {
        var file = System.Text.Encoding.UTF8.GetBytes(string.Join('\n', lines));
        var watch = Stopwatch.StartNew();
        await process.Api.Post($"/{kind}/import", file).Ok();
        return watch.Elapsed.TotalSeconds;
    }
}

internal sealed record TimedRun(double Seconds, JsonNode Run);
