using System.Diagnostics;
using System.Globalization;
using MatchingService.Benchmarks.Scale;

namespace MatchingService.Benchmarks.Country;

/// <summary>India's blood banks as one region under <c>priced</c>: importing, running and delivering.</summary>
internal sealed class CountryBenchmark : Benchmark
{
    private const int PeriodDays = 28,
        DaysBetweenDeliveries = 10,
        MostMebibytes = 1_024;

    private const double LeastGamma = 0.79;

    public override string Name => "country";

    public override string Summary =>
        "India's real geography against a bare COPY. Takes numbers of donors, which are 2000000 unless given.";

    public override async Task<bool> RunAsync(string[] args)
    {
        var isMet = true;
        var costs = new List<double>();
        await using var postgres = new TestPostgres();
        foreach (
            var donors in args.DefaultIfEmpty("2000000").Select(size => int.Parse(size, CultureInfo.InvariantCulture))
        )
        {
            var (isSizeMet, daySeconds) = await Measure(donors);
            costs.Add(1e6 * daySeconds / donors);
            isMet &= isSizeMet;
        }

        Console.WriteLine(
            $"Seconds a day for a million donors: {string.Join(", ", costs.Select(cost => $"{cost:F2}"))}"
        );
        return isMet && costs[^1] <= costs[0];
    }

    private static async Task<(bool IsMet, double DaySeconds)> Measure(int donors)
    {
        var database = await TestPostgres.NewDatabase();
        await using var service = await ServiceProcess.Serve(["--sandbox"], ("ConnectionStrings__Matching", database));
        var api = service.Api;
        await api.SetDay(ReferenceLoad.Start);
        await api.Post($"/recipients/import{India.BankQuery}", India.Banks()).Ok();
        var lines = () => India.DonorLines(India.Towns(), donors, "d", seed: 1);
        var firstImport = await Import(api, lines());
        var nightlyImport = await Import(
            api,
            lines().Select((line, at) => at % 100 == 1 ? line.Replace("Town", "City") : line)
        );

        List<TimedRun> runs = [await Play(api, database, day: 0)];
        using var baseline = await RunBaseline.Of(database, runs[0].Run.Text("id"));
        var deliveries = new List<(double Seconds, double WalBytes)>();
        for (var day = 1; day < PeriodDays; day++)
        {
            runs.Add(await Play(api, database, day));
            if (day % DaysBetweenDeliveries == 1)
            {
                deliveries.Add(await Deliver(api, database, runs[^1].Run.Count("notified")));
            }

            await baseline.TimeSorted();
        }

        var sorted = baseline.Sorted.Average();
        var shuffled = await baseline.TimeShuffled();

        // Most days keep their prices, so only a mean counts the cost of planning.
        var daySeconds = runs.Skip(1).Average(run => run.Seconds);
        Figure[] figures =
        [
            Figure.AtMost("A day's run, the mean of the period's other days", daySeconds, sorted, 5),
            Figure.AtMost("A period's first day", runs[0].Seconds, sorted, 15),
            Figure.AtMost("Claiming and acking it all", deliveries.Select(one => one.Seconds).Median(), sorted, 8),
        ];
        Console.WriteLine(
            $"\n{donors:N0} donors, and {runs[^1].Run.Count("notified"):N0} notifications a day\n{Figure.Header}"
        );
        Array.ForEach(figures, figure => Console.WriteLine(figure));
        var overUnsorted = figures.Select(figure => $"{figure.Seconds / shuffled:F1}×");
        Console.WriteLine($"Against a COPY of unsorted rows, {shuffled:F2} s: {string.Join(", ", overUnsorted)}");
        var (copy, update) = await baseline.LeastWrites(runs[^1].Run.Text("id"));
        Console.WriteLine(
            $"The sorted COPY took {baseline.Sorted.Min():F2} to {baseline.Sorted.Max():F2} s. With no checks or tallies, "
                + $"copying a day's real rows takes {copy:F1}× that, and updating their donors {update:F1}×."
        );
        PrintStages(runs[1..]);
        Console.WriteLine(
            $"Peak memory: {service.PeakMebibytes:F0} MiB, of at most {MostMebibytes}. "
                + $"Delivery writes {deliveries[^1].WalBytes:F0} bytes of WAL for each notification."
        );
        Console.WriteLine(
            $"Seconds to import a million donors: {1e6 * firstImport / donors:F1}, "
                + $"and {1e6 * nightlyImport / donors:F1} again with 1% changed"
        );
        var fairness = await api.Get("/metrics/fairness").Ok();
        var gamma = fairness["assessed"].Number("proportionality");
        Console.WriteLine(
            $"Assessed Gamma: {gamma:F3} for 0.8, with {fairness.Number("weightVsMax"):P1} of max's weight"
        );
        var nextFirst = (await Play(api, database, PeriodDays)).Seconds;
        Console.WriteLine(
            $"The next period's first day, on the same process: {nextFirst:F2} s, {nextFirst / sorted:F1}×"
        );
        var isMet = figures.All(figure => figure.Reached) && service.PeakMebibytes < MostMebibytes;
        return (isMet && gamma >= LeastGamma, daySeconds);
    }

    private static void PrintStages(List<TimedRun> runs)
    {
        var stages = runs[0].Run["stageSeconds"].AsObject().Select(stage => stage.Key);
        var means = stages.Select(stage => $"{stage} {runs.Average(run => run.Run["stageSeconds"].Number(stage)):F2}");
        var planned = runs.Count(run => run.Run["plan"].Text("from") == run.Run.Text("date"));
        Console.WriteLine(
            $"Mean seconds: {string.Join(", ", means)}. {planned} of those {runs.Count} days planned. "
                + $"The median day took {runs.Select(run => run.Seconds).Median():F2} s."
        );
    }

    private static async Task<double> Import(ApiClient api, IEnumerable<string> lines)
    {
        var file = lines.ToFile();
        var watch = Stopwatch.StartNew();
        await api.Post("/donors/import", file).Ok();
        return watch.Elapsed.TotalSeconds;
    }

    private static async Task<TimedRun> Play(ApiClient api, string database, int day)
    {
        await api.SetDay(ReferenceLoad.Start.AddDays(day));

        // A real day has checkpoints between its runs, after which each page's first change is logged in full.
        await TestPostgres.Query<object>(database, "CHECKPOINT");
        var watch = Stopwatch.StartNew();
        var run = (await api.Post("/match/today?wait=600&limit=1").Ok()).Items("runs").Single();
        var plan = run["plan"] ?? throw new InvalidOperationException(run.ToJsonString());
        Console.Error.WriteLine(
            $"day {day}: {watch.Elapsed.TotalSeconds:F2} s {run["stageSeconds"].ToJsonString()}; "
                + $"{plan["status"]} on {plan["donors"]} donors in {plan["seconds"]} s"
        );
        return new TimedRun(watch.Elapsed.TotalSeconds, run);
    }

    private static async Task<(double Seconds, double WalBytes)> Deliver(ApiClient api, string database, int notified)
    {
        var before = await WalPosition(database);
        var seconds = await Senders.DeliverAll(api, notified);
        return (seconds, (await WalPosition(database) - before) / notified);
    }

    private static async Task<double> WalPosition(string database) =>
        (await TestPostgres.Query<double>(database, "SELECT (pg_current_wal_lsn() - '0/0')::float8"))[0];
}
