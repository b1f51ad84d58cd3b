using System.Diagnostics;
using System.Globalization;
using System.Text;
using MatchingService.Benchmarks.Fairness;
using MatchingService.Benchmarks.Scale;

namespace MatchingService.Benchmarks.Country;

/// <summary>India's blood banks as one region under <c>priced</c>: importing, running and delivering.</summary>
internal sealed class CountryBenchmark : Benchmark
{
    private const int Days = 7,
        MostMebibytes = 1_024;

    public override string Name => "country";

    public override string Summary =>
        "India's real geography against a bare COPY. Takes numbers of donors, which are 2000000 unless given.";

    public override async Task<bool> RunAsync(string[] args)
    {
        await using var postgres = new TestPostgres();
        var isMet = true;
        var costs = new List<double>();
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
        var shape = RegionShape.Of("india", donors, 0, seed: 1);
        await api.SetDay(ReferenceLoad.Start);
        await api.Post($"/recipients/import{shape.RecipientQuery}", shape.RecipientFile).Ok();
        var (firstImport, nightlyImport) = await Import(api, shape);

        var runs = new List<TimedRun>();
        var deliveries = new List<double>();
        var walBytes = 0.0;
        for (var day = 0; day < Days; day++)
        {
            runs.Add(await Play(api, database, day));
            if (day % 2 == 0)
            {
                var before = await WalPosition(database);
                var (seconds, sent) = await Senders.DeliverAll(api);
                walBytes = (await WalPosition(database) - before) / sent;
                deliveries.Add(
                    sent == runs[^1].Run.Count("notified")
                        ? seconds
                        : throw new InvalidOperationException($"Only {sent} were delivered.")
                );
            }
        }

        var (sorted, shuffled) = await BareCopy.OfRun(database, runs[^1].Run.Text("id"));
        var daySeconds = runs.Skip(1).Select(run => run.Seconds).Median();
        Figure[] figures =
        [
            Figure.AtMost("A day's run", daySeconds, sorted, 5),
            Figure.AtMost("A period's first day", runs[0].Seconds, sorted, 15),
            Figure.AtMost("Claiming and acking it all", deliveries.Median(), sorted, 8),
        ];
        service.Process.Refresh();
        var peak = service.Process.PeakWorkingSet64 / 1048576.0;
        Console.WriteLine(
            $"\n{donors:N0} donors, and {runs[^1].Run.Count("notified"):N0} notifications a day\n{Figure.Header}"
        );
        Array.ForEach(figures, figure => Console.WriteLine(figure));
        Console.WriteLine(
            $"Against a COPY of unsorted rows, {shuffled:F2} s: {string.Join(", ", figures.Select(figure => $"{figure.Seconds / shuffled:F1}×"))}"
        );
        Console.WriteLine(
            $"Peak memory: {peak:F0} MiB, of at most {MostMebibytes}. Delivery writes {walBytes:F0} bytes of WAL for each notification."
        );
        Console.WriteLine(
            $"Seconds to import a million donors: {1e6 * firstImport / donors:F1}, and {1e6 * nightlyImport / donors:F1} again with 1% changed"
        );
        return (figures.All(figure => figure.Reached) && peak < MostMebibytes, daySeconds);
    }

    private static async Task<(double First, double Nightly)> Import(ApiClient api, RegionShape shape)
    {
        var places = shape.Donors.Select(place => $"{place.Latitude:F5},{place.Longitude:F5}");
        var lines = ReferenceLoad.DonorLines(places, "d", new Random(2)).ToList();
        var first = await Send(lines);
        return (first, await Send(lines.Select((line, at) => at % 100 == 1 ? line.Replace("Town", "City") : line)));

        async Task<double> Send(IEnumerable<string> list)
        {
            var file = Encoding.UTF8.GetBytes(string.Join('\n', list));
            var watch = Stopwatch.StartNew();
            await api.Post("/donors/import", file).Ok();
            return watch.Elapsed.TotalSeconds;
        }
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
            $"day {day}: {watch.Elapsed.TotalSeconds:F2} s {run["stageSeconds"].ToJsonString()}; {plan["status"]} on {plan["donors"]} donors in {plan["seconds"]} s"
        );
        return new TimedRun(watch.Elapsed.TotalSeconds, run);
    }

    private static async Task<double> WalPosition(string database) =>
        (await TestPostgres.Query<double>(database, "SELECT (pg_current_wal_lsn() - '0/0')::float8"))[0];
}
