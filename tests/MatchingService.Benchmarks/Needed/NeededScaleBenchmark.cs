using System.Diagnostics;
using System.Globalization;
using MatchingService.Benchmarks.Country;
using MatchingService.Benchmarks.Scale;

namespace MatchingService.Benchmarks.Needed;

/// <summary>
/// <c>./bench needed-country [DONORS]</c>: a period under each volume, in India's real geography. Demand is a fifth over
/// the unprompted giving, and O− stays at a day and a half, so that its donors are also read out of turn.
/// </summary>
internal sealed class NeededScaleBenchmark : Benchmark
{
    private const int PeriodDays = 28,
        MostMebibytes = 1_024;

    private const double DonationsADonorDay = 0.0018;

    private static readonly (string Name, double Share)[] Groups =
    [
        ("O-", 0.08),
        ("O+", 0.37),
        ("A-", 0.07),
        ("A+", 0.31),
        ("B-", 0.02),
        ("B+", 0.11),
        ("AB-", 0.01),
        ("AB+", 0.03),
    ];

    public override string Name => "needed-country";

    public override string Summary =>
        "A day's time and memory under volume: needed against all. Takes the donors, which are 2000000 unless given.";

    public override async Task<bool> RunAsync(string[] args)
    {
        var donors = int.Parse(args.FirstOrDefault("2000000"), CultureInfo.InvariantCulture);
        await using var postgres = new TestPostgres();
        var database = await TestPostgres.NewDatabase();
        await using var service = await ServiceProcess.Serve(["--sandbox"], ("ConnectionStrings__Matching", database));
        var api = service.Api;
        await api.SetDay(ReferenceLoad.Start);
        await api.Post($"/recipients/import{India.BankQuery}", India.Banks()).Ok();
        await api.Post("/donors/import", India.DonorLines(India.Towns(), donors, "d", seed: 1).ToFile()).Ok();
        await Report(api, donors, day: 0, days: 730, prompted: 0);

        var all = await Play(service, database, donors, "all", first: 0);
        var needed = await Play(service, database, donors, "needed", first: PeriodDays);
        var figure = Figure.AtMost("A day under needed, against one under all", needed, all, 2);
        Console.WriteLine(
            $"{Figure.Header}\n{figure}\nPeak memory: {service.PeakMebibytes:F0} MiB, of at most {MostMebibytes}."
        );
        return figure.Reached && service.PeakMebibytes < MostMebibytes;
    }

    /// <returns>The mean seconds of a day but the first.</returns>
    private static async Task<double> Play(
        ServiceProcess service,
        string database,
        int donors,
        string volume,
        int first
    )
    {
        var api = service.Api;
        await api.Put("/regions/default", new { volume }).Ok();
        var (runs, cpuSeconds) = (new List<TimedRun>(), new List<double>());
        for (var day = first; day < first + PeriodDays; day++)
        {
            await api.SetDay(ReferenceLoad.Start.AddDays(day));
            await Report(
                api,
                donors,
                day,
                days: 1,
                prompted: 0.03 * (runs.LastOrDefault()?.Run.Count("notified") ?? 0)
            );
            await TestPostgres.Query<object>(database, "CHECKPOINT");
            var (watch, before) = (Stopwatch.StartNew(), CpuSeconds(service));
            runs.Add(new(0, (await api.Post("/match/today?wait=600&limit=1").Ok()).Items("runs").Single()));
            runs[^1] = runs[^1] with { Seconds = watch.Elapsed.TotalSeconds };
            cpuSeconds.Add(CpuSeconds(service) - before);
            var run = runs[^1].Run;
            if (run.Text("status") != "completed" || (run["need"] is null) != (volume == "all"))
            {
                throw new InvalidOperationException(run.ToJsonString());
            }

            Console.Error.WriteLine(
                $"day {day}: {run["notified"]} in {runs[^1].Seconds:F2} s {run["stageSeconds"].ToJsonString()}"
            );
        }

        var gamma = (await api.Get("/metrics/fairness").Ok())["assessed"].Number("proportionality");
        Console.WriteLine(
            $"{volume}: {runs.Average(one => one.Run.Count("notified")):N0} notifications a day, assessed Gamma {gamma:F3}, "
                + $"and {cpuSeconds.Skip(1).Average():F2} s of the service's own CPU a day"
        );
        return runs.Skip(1).Average(run => run.Seconds);
    }

    private static double CpuSeconds(ServiceProcess service)
    {
        service.Process.Refresh();
        return service.Process.TotalProcessorTime.TotalSeconds;
    }

    /// <summary>Sends the flows of some days before one, and that morning's stock.</summary>
    private static async Task Report(ApiClient api, int donors, int day, int days, double prompted)
    {
        var daily = DonationsADonorDay * donors;
        var flows =
            from back in Enumerable.Range(1, days)
            from own in Groups
            select new
            {
                date = ReferenceLoad.Start.AddDays(day - back),
                bloodType = own.Name,
                issued = Math.Round(1.2 * daily * own.Share),
                collected = Math.Round((daily + prompted) * own.Share),
            };
        await api.Post("/flows/import", flows).Ok();
        await api.Post(
                "/stock/import",
                Groups.Select(own => new { bloodType = own.Name, days = own.Name == "O-" ? 1.5 : 6 })
            )
            .Ok();
    }
}
