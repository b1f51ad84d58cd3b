using System.Globalization;
using MatchingService.Benchmarks.Scale;

namespace MatchingService.Benchmarks.Need;

/// <summary>The reference load twice, with and without need, played a day at a time in turn.</summary>
internal sealed class NeedScaleBenchmark : Benchmark
{
    private const int K = 14;

    /// <summary>About the mean weight of a notification under the starter model.</summary>
    private const double TypicalWeight = 0.04;

    public override string Name => "need-scale";

    public override string Summary =>
        "A run with notice, slots, stock and a limit over one without. Takes donors, days and timing.";

    public override async Task<bool> RunAsync(string[] args)
    {
        var donors = int.Parse(args.ElementAtOrDefault(0) ?? "1000000", CultureInfo.InvariantCulture);
        var days = int.Parse(args.ElementAtOrDefault(1) ?? "28", CultureInfo.InvariantCulture);
        var timing = args.ElementAtOrDefault(2) ?? "fixed";
        await using var postgres = new TestPostgres();
        await using var plain = await LoadedService.Start(donors);
        await using var needy = await LoadedService.Start(donors);
        await plain.Api.Put("/regions/default", new { timing }).Ok();
        await SetNeed(needy.Api, donors, timing);

        var without = new List<Cost>();
        var with = new List<Cost>();
        while (with.Count < days)
        {
            without.Add(await Play(plain));
            await ReportStock(needy.Api);
            with.Add(await Play(needy));
        }

        var ratio = Compare("Seconds of a run", with, without, cost => cost.Seconds);
        Compare("CPU seconds of the service", with, without, cost => cost.CpuSeconds);
        Console.WriteLine(
            $"Peak memory: {needy.PeakMebibytes:F0} MiB with need, and {plain.PeakMebibytes:F0} MiB without"
        );
        var fairness = await needy.Api.Get("/metrics/fairness").Ok();
        var standings = fairness.Items("recipients").CountBy(recipient => recipient.Text("standing"));
        Console.WriteLine($"With need: assessed {fairness["assessed"].ToJsonString()}, {string.Join(", ", standings)}");
        return ratio <= 2;
    }

    /// <summary>
    /// The limit and the slots each take about seven in ten of those due. Sites differ threefold in size.
    /// </summary>
    private static async Task SetNeed(ApiClient api, int donors, string timing)
    {
        const double ShowRate = 0.8;
        var dailyLimit = (int)(0.7 * donors / K);
        await api.Put(
                "/regions/default",
                new
                {
                    timing,
                    noticeDays = 3,
                    visitDays = 7,
                    showRate = ShowRate,
                    dailyLimit,
                }
            )
            .Ok();
        var meanSlots = dailyLimit * TypicalWeight * ShowRate / ReferenceLoad.Recipients;
        var random = new Random(3);
        var lines = ReferenceLoad
            .RecipientLines()
            .Skip(1)
            .Select(line => $"{line},{Math.Ceiling(meanSlots * (0.6 + (1.2 * random.NextDouble())))},Mon-Sat");
        var file = string.Join('\n', lines.Prepend("id,latitude,longitude,kind,slots,openWeekdays"));
        await api.Post("/recipients/import", System.Text.Encoding.UTF8.GetBytes(file)).Ok();
    }

    private static async Task ReportStock(ApiClient api)
    {
        object[] levels =
        [
            new { bloodType = "O-", days = 2 },
            new { bloodType = "O+", days = 4 },
            new { bloodType = "A+", days = 9 },
        ];
        await api.Put("/regions/default/stock", levels).Ok();
    }

    private static async Task<Cost> Play(LoadedService service)
    {
        var before = service.CpuSeconds;
        var run = (await service.Play("priced", days: 1)).Single();
        var cost = new Cost(run.Seconds, service.CpuSeconds - before);
        Console.Error.WriteLine(
            $"    {cost.CpuSeconds:F2} CPU seconds; skipped {run.Run["skipped"].Count("full")} full"
        );
        return cost;
    }

    private static double Compare(string measure, List<Cost> with, List<Cost> without, Func<Cost, double> figure)
    {
        var ratio = with.Sum(figure) / without.Sum(figure);
        var medians = $"{with.Select(figure).Median():F2} with need and {without.Select(figure).Median():F2} without";
        Console.WriteLine($"{measure}: median {medians}; in all {ratio:F2}×");
        return ratio;
    }

    private sealed record Cost(double Seconds, double CpuSeconds);
}
