using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;

namespace MatchingService.Benchmarks.Scale;

/// <summary>Sets appeals beside the region's daily run under <c>max</c>, the quickest policy.</summary>
internal sealed class AppealBenchmark : Benchmark
{
    private const int K = 14,
        Repeats = 5;
    private const double MostRatio = 0.5;

    private int appeals;

    public override string Name => "appeal";

    public override string Summary =>
        "Appeals among a million donors, against the daily run. Takes another number of donors.";

    public override async Task<bool> RunAsync(string[] args)
    {
        var donors = args is [var given] ? int.Parse(given, CultureInfo.InvariantCulture) : 1_000_000;
        await using var postgres = new TestPostgres();
        await using var service = await LoadedService.Start(donors);
        await TestPostgres.Query<object>(
            service.Database,
            "UPDATE donors SET urgent_appeals = true WHERE id LIKE '%00' OR id LIKE '%50'"
        );
        await TestPostgres.Query<object>(service.Database, "VACUUM ANALYZE donors");

        // In the middle, so that the whole circle is inhabited.
        await service.Api.Put("/recipients/hospital", new { latitude = 18.306, longitude = 73.306 }).Ok();
        await service.Play("max", days: 2);
        await Appeal(service, new Case("Warm-up", Actions: 5, []));

        List<Timing> timings =
        [
            await Measure(service, new Case("Five O- donors, nearly everybody free", 5, ["O-"])),
            await Measure(service, new Case("Five of any group, nearly everybody free", 5, [])),
        ];

        var cpuBefore = await CpuSeconds(service);
        var runs = await service.Play("max", days: K - 2);
        var run = new Timing(
            "The daily run under max",
            runs.Select(one => one.Seconds).Median(),
            (await CpuSeconds(service) - cpuBefore) / runs.Count,
            runs[^1].Run
        );

        timings.Add(await Measure(service, new Case("Five O- donors, only the 2% who agreed free", 5, ["O-"])));
        timings.Add(await Measure(service, new Case("100 O- donors: short, so wider radii too", 100, ["O-"])));

        Console.WriteLine($"{"Call", -48}{"Notified", 9}{"Seconds", 9}{"Ratio", 7}{"CPU s", 8}{"Ratio", 7}");
        foreach (var timing in timings.Prepend(run))
        {
            Console.WriteLine(
                $"{timing.Name, -48}{timing.Answer.Count("notified"), 9:N0}{timing.Seconds, 9:F3}"
                    + $"{timing.Seconds / run.Seconds, 7:F2}"
                    + $"{timing.CpuSeconds, 8:F2}{timing.CpuSeconds / run.CpuSeconds, 7:F2}"
            );
        }

        var reached = timings.TrueForAll(timing => timing.Seconds <= MostRatio * run.Seconds);
        Console.WriteLine(
            $"Seconds are medians, and CPU is the mean of the service and PostgreSQL together. "
                + $"Target: at most {MostRatio} by the clock{(reached ? "" : ": MISSED")}"
        );
        return reached;
    }

    /// <summary>Of the service, and of every PostgreSQL process, ended ones included. It needs Linux.</summary>
    private static async Task<double> CpuSeconds(LoadedService service)
    {
        const double TicksASecond = 100;
        static string[] Status(string process) => File.ReadAllText($"/proc/{process}/stat").Split(") ")[1].Split(' ');
        static long Ticks(string[] status) =>
            status[11..15].Sum(ticks => long.Parse(ticks, CultureInfo.InvariantCulture));

        var folder = (await TestPostgres.Query<string>(service.Database, "SHOW data_directory"))[0];
        var postmaster = (await File.ReadAllLinesAsync(Path.Combine(folder, "postmaster.pid")))[0];
        var children = await File.ReadAllTextAsync($"/proc/{postmaster}/task/{postmaster}/children");
        var ticks = 0L;
        foreach (var process in children.Split(' ', StringSplitOptions.RemoveEmptyEntries).Append(postmaster))
        {
            try
            {
                ticks += Ticks(Status(process));
            }
            catch (IOException)
            {
                // It has ended, so its time is in the postmaster's, which is read last.
            }
        }

        return service.CpuSeconds + (ticks / TicksASecond);
    }

    private async Task<Timing> Measure(LoadedService service, Case asked)
    {
        await TestPostgres.Query<object>(service.Database, "CHECKPOINT");
        var cpuBefore = await CpuSeconds(service);
        var seconds = new List<double>();
        JsonNode answer = null;
        while (seconds.Count < Repeats)
        {
            var watch = Stopwatch.StartNew();
            answer = await Appeal(service, asked);
            seconds.Add(watch.Elapsed.TotalSeconds);

            // Failed sends free the donors, so that each repeat has the same work to do.
            var made = await service.Api.List($"/notifications?appealId={answer.Text("id")}");
            await service
                .Api.Post("/notifications/ack", made.Select(one => new { id = one.Text("id"), status = "failed" }))
                .Ok();
        }

        return new Timing(asked.Name, seconds.Median(), (await CpuSeconds(service) - cpuBefore) / Repeats, answer);
    }

    private Task<JsonNode> Appeal(LoadedService service, Case asked) =>
        service
            .Api.Put(
                $"/appeals/a{++appeals}",
                new
                {
                    recipientId = "hospital",
                    asked.Actions,
                    asked.BloodTypes,
                }
            )
            .Ok();

    private sealed record Case(string Name, double Actions, string[] BloodTypes);

    private sealed record Timing(string Name, double Seconds, double CpuSeconds, JsonNode Answer);
}
