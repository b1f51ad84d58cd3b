using System.Globalization;
using MatchingService.Benchmarks.Scale;

namespace MatchingService.Benchmarks.Country;

/// <summary>The largest day there is: flexible timing's first, on which nearly every donor is notified.</summary>
internal sealed class FlexibleBenchmark : Benchmark
{
    private const double MostGrowth = 1.25;

    public override string Name => "flexible";

    public override string Summary =>
        "Whether memory grows with a day's size. Takes numbers of donors, which are 500000 2000000 unless given.";

    public override async Task<bool> RunAsync(string[] args)
    {
        await using var postgres = new TestPostgres();
        var peaks = new List<double>();
        foreach (var size in args.Length > 0 ? args : ["500000", "2000000"])
        {
            await using var service = await LoadedService.Start(int.Parse(size, CultureInfo.InvariantCulture));
            var day = (await service.Play("priced", days: 1, timing: "flexible")).Single();
            peaks.Add(service.PeakMebibytes);
            Console.WriteLine(
                $"{size} donors: {day.Run.Count("notified"):N0} notified in {day.Seconds:F1} s, with {peaks[^1]:F0} MiB at peak"
            );
        }

        return peaks[^1] <= MostGrowth * peaks[0];
    }
}
