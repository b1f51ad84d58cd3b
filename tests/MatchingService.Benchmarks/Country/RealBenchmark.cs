using System.Globalization;

namespace MatchingService.Benchmarks.Country;

/// <summary>India's banks under <see cref="RealSettings"/>, against the same donors with no settings.</summary>
internal sealed class RealBenchmark : Benchmark
{
    private const int PeriodDays = 28;
    private const double MostCost = 4,
        Gamma = 0.8,
        GammaTolerance = 0.01;

    private static readonly Dictionary<string, object> Cases = new()
    {
        ["plain"] = null,
        ["real"] = new { },
        ["binding"] = new { showRate = 10 },
        ["flexible"] = new { timing = "flexible" },
    };

    public override string Name => "real";

    public override string Summary =>
        "Real settings, slots that bind and flexible timing, over a plain day. Takes donors, days, and cases.";

    public override async Task<bool> RunAsync(string[] args)
    {
        var donors = int.Parse(args.ElementAtOrDefault(0) ?? "200000", CultureInfo.InvariantCulture);
        var days = int.Parse(args.ElementAtOrDefault(1) ?? $"{PeriodDays}", CultureInfo.InvariantCulture);
        string[] names = args.Length > 2 ? [.. args[2..].Prepend("plain").Distinct()] : [.. Cases.Keys];
        await using var postgres = new TestPostgres();
        List<RealCase> cases = [];
        try
        {
            foreach (var name in names)
            {
                cases.Add(await RealCase.Start(name, donors, Cases[name]));
            }

            // The cases take turns, so that a busy spell slows them alike.
            for (var day = 0; day < days; day++)
            {
                foreach (var one in cases)
                {
                    await one.Play();
                }
            }

            Console.WriteLine($"{donors:N0} donors, {days} days. Seconds, and their ratio to the plain case's.");
            var isMet = true;
            foreach (var one in cases)
            {
                isMet &= await Report(one, cases[0]);
            }

            return isMet;
        }
        finally
        {
            await Task.WhenAll(cases.Select(one => one.DisposeAsync().AsTask()));
        }
    }

    private static async Task<bool> Report(RealCase one, RealCase plain)
    {
        var statuses = one.Days.CountBy(day => day.Plan.Text("status")).Select(kind => $"{kind.Value} {kind.Key}");
        var leastGamma = Gamma - one.Days.Max(day => day.Plan.Number("worstViolation"));
        var fairness = await one.Api.Get("/metrics/fairness").Ok();
        Console.WriteLine($"\n{one.Name}: {one.Days.Average(day => day.Notified):N0} notifications a day");
        double[] ratios =
        [
            Compare("First day, clock", days => days[0].Seconds),
            Compare("First day, CPU", days => days[0].CpuSeconds),
            Compare("Mean day, clock", days => days.Average(day => day.Seconds)),
            Compare("Mean day, CPU", days => days.Average(day => day.CpuSeconds)),
        ];
        Console.WriteLine(
            $"  Plans: {string.Join(", ", statuses)}. The least expected Gamma is {leastGamma:F3}, for {Gamma}.\n"
                + $"  Assessed so far: {fairness["assessed"]?.ToJsonString()}. Peak memory: {one.PeakMebibytes:F0} MiB"
        );
        var isMet =
            ratios.Max() <= MostCost
            && one.Days.TrueForAll(day => day.Plan.Text("status") != "stopped")
            && leastGamma >= Gamma - GammaTolerance
            && (
                one.Days.Count % PeriodDays > 0
                || fairness["assessed"].Number("proportionality") >= Gamma - GammaTolerance
            );
        Console.Write(isMet || one == plain ? "" : "  MISSED\n");
        return isMet || one == plain;

        double Compare(string measure, Func<List<RealCase.Day>, double> seconds)
        {
            var ratio = seconds(one.Days) / seconds(plain.Days);
            Console.WriteLine($"  {measure, -18}{seconds(one.Days), 8:F2}{ratio, 7:F1}×");
            return ratio;
        }
    }
}
