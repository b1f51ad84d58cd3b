using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using MatchingService.Benchmarks.Scale;

namespace MatchingService.Benchmarks.Country;

/// <summary>India's blood banks as one region under <c>priced</c>: importing, running and delivering.</summary>
internal sealed class CountryBenchmark : Benchmark
{
    private const int PeriodDays = 28,
        DaysBetweenDeliveries = 10,
        DaysBetweenQuickBaselines = 7,
        MostMebibytes = 1_024;

    private const double LeastGamma = 0.79,
        LeastSpeedUp = 2;

    private const string Quick = "--quick";

    public override string Name => "country";

    public override string Summary =>
        "India's real geography against a user's own SQL. Takes numbers of donors, which are 2000000 unless given, "
        + $"and {Quick} to time fewer baselines and deliveries.";

    public override async Task<bool> RunAsync(string[] args)
    {
        var isMet = true;
        var costs = new List<double>();
        await using var postgres = new TestPostgres();
        var sizes = args.Where(arg => arg != Quick).DefaultIfEmpty("2000000");
        foreach (var donors in sizes.Select(size => int.Parse(size, CultureInfo.InvariantCulture)))
        {
            var (isSizeMet, daySeconds) = await Measure(donors, args.Contains(Quick));
            costs.Add(1e6 * daySeconds / donors);
            isMet &= isSizeMet;
        }

        Console.WriteLine(
            $"Seconds a day for a million donors: {string.Join(", ", costs.Select(cost => $"{cost:F2}"))}"
        );
        return isMet && costs[^1] <= costs[0];
    }

    private static async Task<(bool IsMet, double DaySeconds)> Measure(int donors, bool isQuick)
    {
        var database = await TestPostgres.NewDatabase();
        await using var service = await ServiceProcess.Serve(["--sandbox"], ("ConnectionStrings__Matching", database));
        var (api, clock) = (service.Api, await CpuClock.Of(service, database));
        await api.SetDay(ReferenceLoad.Start);
        await api.Post($"/recipients/import{India.BankQuery}", India.Banks()).Ok();
        var lines = () => India.DonorLines(India.Towns(), donors, "d", seed: 1);
        var firstImport = await Import(api, lines());
        var changed = lines().Select((line, at) => at % 100 == 1 ? line.Replace("Town", "City") : line);
        var again = isQuick ? "" : $", and {1e6 * await Import(api, changed) / donors:F1} again with 1% changed";

        List<PlayedDay> runs = [await Play(api, clock, database, day: 0)];
        using var baseline = await RunBaseline.Of(database, runs[0].Run.Text("id"));
        var jobs = await SqlJob.Create(database);
        var deliveries = new List<(Cost Cost, double WalBytes)>();
        for (var day = 1; day < PeriodDays; day++)
        {
            runs.Add(await Play(api, clock, database, day));
            if (isQuick ? day == 11 : day % DaysBetweenDeliveries == 1)
            {
                deliveries.Add(await Deliver(api, clock, database, runs[^1].Run.Count("notified")));
            }

            // A shared machine's speed drifts, so the baselines take turns with the days.
            if (!isQuick || day % DaysBetweenQuickBaselines == 4)
            {
                await baseline.TimeSorted();
                foreach (var one in jobs)
                {
                    await one.Play(clock, ReferenceLoad.Start.AddDays(day));
                }
            }
        }

        // Most days keep their prices, so only a mean counts the cost of planning.
        var mean = Cost.Mean(runs[1..].ConvertAll(run => run.Cost));
        var (sorted, job) = (baseline.Sorted.Average(), jobs.Min(one => one.Mean.Seconds));
        var delivery = deliveries.OrderBy(one => one.Cost.Seconds).ElementAt(deliveries.Count / 2).Cost;
        Figure[] figures =
        [
            new(
                "The faster SQL job over the mean of the other days",
                job,
                mean.Seconds,
                $"at least {LeastSpeedUp}",
                job >= LeastSpeedUp * mean.Seconds
            ),
            Figure.AtMost("A period's first day over a sorted COPY", runs[0].Cost.Seconds, sorted, 15),
            Figure.AtMost("Claiming and acking a day over a sorted COPY", delivery.Seconds, sorted, 8),
        ];
        Console.WriteLine(
            $"\n{donors:N0} donors, and {runs[^1].Run.Count("notified"):N0} notifications a day\n{Figure.Header}"
        );
        Array.ForEach(figures, figure => Console.WriteLine(figure));
        Console.WriteLine(
            $"CPU is the service's + PostgreSQL's.\nThe mean day: {mean}. That is {mean.Seconds / sorted:F1}× the sorted COPY, "
                + $"which took {baseline.Sorted.Min():F2} to {baseline.Sorted.Max():F2} s.\n"
                + $"The first day: {runs[0].Cost}\nDelivery: {delivery}"
        );
        foreach (var one in jobs)
        {
            Console.WriteLine(
                $"The SQL job, with donors {one.Layout}: {one.RowsEachDay:N0} rows in {one.Mean}. "
                    + $"That is {one.Mean.Seconds / mean.Seconds:F2}× the mean day, and {one.Mean.Cpu / mean.Cpu:F2}× by CPU."
            );
        }

        PrintStages(runs[1..]);
        Console.WriteLine(
            $"Peak memory: {service.PeakMebibytes:F0} MiB, of at most {MostMebibytes}. "
                + $"Delivery writes {deliveries[^1].WalBytes:F0} bytes of WAL for each notification."
        );
        Console.WriteLine($"Seconds to import a million donors: {1e6 * firstImport / donors:F1}{again}");
        var fairness = await api.Get("/metrics/fairness").Ok();
        var gamma = fairness["assessed"].Number("proportionality");
        Console.WriteLine(
            $"Assessed Gamma: {gamma:F3} for 0.8, with {fairness.Number("weightVsMax"):P1} of max's weight"
        );
        var nextFirst = (await Play(api, clock, database, PeriodDays)).Cost;
        Console.WriteLine($"The next period's first day, on the same process: {nextFirst}");
        var isMet = figures.All(figure => figure.Reached) && service.PeakMebibytes < MostMebibytes;
        return (isMet && gamma >= LeastGamma, mean.Seconds);
    }

    private static void PrintStages(List<PlayedDay> runs)
    {
        var stages = runs[0].Run["stageSeconds"].AsObject().Select(stage => stage.Key);
        var means = stages.Select(stage => $"{stage} {runs.Average(run => run.Run["stageSeconds"].Number(stage)):F2}");
        var planned = runs.Count(run => run.Run["plan"].Text("from") == run.Run.Text("date"));
        Console.WriteLine(
            $"Mean seconds: {string.Join(", ", means)}. {planned} of those {runs.Count} days planned. "
                + $"The median day took {runs.Select(run => run.Cost.Seconds).Median():F2} s."
        );
    }

    private static async Task<double> Import(ApiClient api, IEnumerable<string> lines)
    {
        var file = lines.ToFile();
        var watch = Stopwatch.StartNew();
        await api.Post("/donors/import", file).Ok();
        return watch.Elapsed.TotalSeconds;
    }

    private static async Task<PlayedDay> Play(ApiClient api, CpuClock clock, string database, int day)
    {
        await api.SetDay(ReferenceLoad.Start.AddDays(day));

        // A real day has checkpoints between its runs, after which each page's first change is logged in full.
        await TestPostgres.Query<object>(database, "CHECKPOINT");
        JsonNode run = null;
        var cost = await clock.Time(async () =>
            run = (await api.Post("/match/today?wait=600&limit=1").Ok()).Items("runs").Single()
        );
        var plan = run["plan"] ?? throw new InvalidOperationException(run.ToJsonString());
        Console.Error.WriteLine(
            $"day {day}: {cost} {run["stageSeconds"].ToJsonString()}; "
                + $"{plan["status"]} on {plan["donors"]} donors in {plan["seconds"]} s"
        );
        return new PlayedDay(cost, run);
    }

    private static async Task<(Cost Cost, double WalBytes)> Deliver(
        ApiClient api,
        CpuClock clock,
        string database,
        int notified
    )
    {
        var before = await WalPosition(database);
        var cost = await clock.Time(() => Senders.DeliverAll(api, notified));
        return (cost, (await WalPosition(database) - before) / notified);
    }

    private static async Task<double> WalPosition(string database) =>
        (await TestPostgres.Query<double>(database, "SELECT (pg_current_wal_lsn() - '0/0')::float8"))[0];

    private sealed record PlayedDay(Cost Cost, JsonNode Run);
}
