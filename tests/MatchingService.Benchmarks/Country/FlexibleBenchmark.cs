using System.Globalization;
using MatchingService.Benchmarks.Scale;

namespace MatchingService.Benchmarks.Country;

/// <summary>The largest day there is: flexible timing's first, on which nearly every donor is notified.</summary>
internal sealed class FlexibleBenchmark : Benchmark
{
    private const double MostGrowth = 1.25,
        MostMebibytes = 1_024;

    private const string Capped = "--capped";

    public override string Name => "flexible";

    public override string Summary =>
        "Whether memory grows with a day's size. Takes numbers of donors, which are 500000 2000000 unless given, "
        + $"and {Capped} for the day under a limit alone.";

    public override async Task<bool> RunAsync(string[] args)
    {
        await using var postgres = new TestPostgres();
        string[] sizes = args.Except([Capped]).ToArray() is [_, ..] given ? given : ["500000", "2000000"];
        var isMet = true;

        // max shows what a limit costs without a plan's memory.
        (string, int?)[] days = [("max", 100_000), ("priced", null)];
        foreach (var (policy, dailyLimit) in args.Contains(Capped) ? days[..1] : days)
        {
            var peaks = new List<double>();
            foreach (var size in sizes)
            {
                peaks.Add(await Play(size, policy, dailyLimit));
            }

            isMet &= peaks[^1] <= MostGrowth * peaks[0] && peaks.Max() < MostMebibytes;
        }

        return isMet;
    }

    /// <returns>The peak memory, in MiB.</returns>
    private static async Task<double> Play(string size, string policy, int? dailyLimit)
    {
        await using var service = await LoadedService.Start(int.Parse(size, CultureInfo.InvariantCulture));
        await service.Api.Put("/regions/default", new { dailyLimit }).Ok();
        var day = (await service.Play(policy, days: 1, timing: "flexible")).Single();
        Console.WriteLine(
            $"{size} donors, {policy}{(dailyLimit is null ? "" : " under a daily limit")}: "
                + $"{day.Run.Count("notified"):N0} notified in {day.Seconds:F1} s, with {service.PeakMebibytes:F0} MiB at peak"
        );
        return service.PeakMebibytes;
    }
}
