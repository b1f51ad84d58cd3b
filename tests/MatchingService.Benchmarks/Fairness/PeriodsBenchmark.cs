using System.Globalization;
using MatchingService.Benchmarks.Country;
using MatchingService.Benchmarks.Scale;

namespace MatchingService.Benchmarks.Fairness;

/// <summary>
/// <c>./bench periods [COUNT] [FIRST SEED] [REGION]</c>. Whole periods of the default policy under
/// <see cref="RealSettings"/>, on the real process. Odd seeds are India's and even ones Kerala's, unless a region is named.
/// </summary>
internal sealed class PeriodsBenchmark : Benchmark
{
    public const int Days = 28;
    private const double Gamma = 0.8,
        AllowedMiss = 0.01;

    public override string Name => "periods";

    public override string Summary =>
        "Whether periods under real settings end fair, with their drives filled. Takes a count, a first seed, and india, kerala or camp.";

    public override async Task<bool> RunAsync(string[] args)
    {
        int Number(int at, int usual) => args.Length > at ? int.Parse(args[at], CultureInfo.InvariantCulture) : usual;
        var named = args.ElementAtOrDefault(2);
        if (named is not null && !PeriodRegions.ByName.ContainsKey(named))
        {
            Console.Error.WriteLine($"The region is one of {string.Join(", ", PeriodRegions.ByName.Keys)}.");
            return false;
        }

        // Nothing is timed.
        TestPostgres.KeepsFsync = false;
        await using var postgres = new TestPostgres();
        var (count, met) = (Number(0, 20), 0);
        foreach (var seed in Enumerable.Range(Number(1, 1), count))
        {
            met += await Play(named ?? (seed % 2 == 1 ? "india" : "kerala"), seed) ? 1 : 0;
        }

        Console.WriteLine($"{met} of {count} periods ended fair, with their drives filled.");
        return met == count;
    }

    private static async Task<bool> Play(string region, int seed)
    {
        var database = await TestPostgres.NewDatabase();
        await using var service = await ServiceProcess.Serve(
            ["--sandbox"],
            ("ConnectionStrings__Matching", database),
            ("Matching__Seed", $"{seed}"),
            // So that a busy machine changes how long the benchmark takes, and not what it finds.
            ("Matching__PlanSeconds", "500")
        );
        var api = service.Api;
        await api.SetDay(ReferenceLoad.Start);
        var drives = await PeriodRegions.ByName[region](api, seed);
        await PeriodDrive.Import(api, drives);
        var statuses = new List<string>();
        while (statuses.Count < Days)
        {
            statuses.Add(await PlayDay(api, statuses.Count));
        }

        var report = await api.Get("/metrics/fairness").Ok();
        var dates = await new DriveAudit(api, database, report, Gamma).Dates(drives);
        var gamma = report["assessed"].Number("proportionality");
        var isMet = gamma >= Gamma - AllowedMiss && !dates.Any(date => date.IsStarved);
        Console.WriteLine(
            $"{region} {seed}: Gamma {gamma:F3} over {report["assessed"].Count("recipients")} recipients, "
                + $"{report.Number("weightVsRand"):F3} times rand's weight. "
                + $"Of {dates.Count} drive dates, {dates.Count(date => date.IsFilled)} filled, "
                + $"{dates.Count(date => date.YieldsToGamma)} held back by gamma and {dates.Count(date => date.IsStarved)} starved. "
                + $"Plans: {string.Join(", ", statuses.CountBy(status => status).Select(kind => $"{kind.Value} {kind.Key}"))}."
                + (isMet ? "" : " MISSED")
        );
        Console.Error.WriteLine($"  The least and the greatest: {FairnessBenchmark.Extremes(report)}");
        dates.FindAll(date => !date.IsFilled).ForEach(date => Console.Error.WriteLine($"  {date}"));
        return isMet;
    }

    /// <returns>The status of the day's plan.</returns>
    private static async Task<string> PlayDay(ApiClient api, int day)
    {
        await api.SetDay(ReferenceLoad.Start.AddDays(day));
        await RealSettings.ReportStock(api);
        var run = (await api.Post("/match/today?wait=600&limit=1").Ok()).Items("runs").Single();
        var plan = run["plan"] ?? throw new InvalidOperationException(run.ToJsonString());
        Console.Error.WriteLine(
            $"  day {day}: {run.Count("notified")}; {plan["status"]} in {plan["seconds"]} s, {plan.Number("worstViolation"):F3} short"
        );
        return plan.Text("status");
    }
}
