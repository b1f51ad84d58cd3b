using System.Globalization;

namespace MatchingService.Benchmarks.Scale;

internal sealed class ScaleBenchmark : Benchmark
{
    private const int K = 14,
        Period = 28;

    public override string Name => "scale";

    public override string Summary =>
        "A million donors through the real service, against a bare COPY. Takes another number of donors.";

    public override async Task<bool> RunAsync(string[] args)
    {
        var donors = args is [var given] ? int.Parse(given, CultureInfo.InvariantCulture) : 1_000_000;
        await using var postgres = new TestPostgres();
        var scoring = ScoringBenchmark.Measure(donors / K, Environment.ProcessorCount);
        var (fewStored, fewSeconds) = await FairnessOfFew(donors / 40);
        var tenthSeconds = await MaxOfSmall(donors / 10);

        await using var service = await LoadedService.Start(donors);
        var bareImport = await BareCopy.Seconds(service.Database, "donors", "true");
        var first = await service.Play("max", Period);
        var bareRun = await BareCopy.Seconds(
            service.Database,
            "notifications",
            $"run_id = '{first[^1].Run.Text("id")}'"
        );
        var priced = await service.Play("priced", Period);
        var last = await service.Play("max", K + 1);
        var (manySeconds, report) = await service.Fairness(firstDay: Period);
        var stored = await service.Number("SELECT count(*) FROM notifications");

        var (max, pricedSeconds) = (Median([.. first, .. last]), Median(priced));
        Figure[] figures =
        [
            new(
                "Edge scoring, ONNX Runtime over leaf masks",
                scoring.RuntimeSeconds,
                scoring.FastSeconds,
                "at least 10",
                scoring.Reached
            ),
            Figure.AtMost("Run under max over a bare COPY", max, bareRun.Indexed, 10),
            Figure.AtMost("Run under priced over max", pricedSeconds, max, 3),
            Figure.AtMost($"Run of {donors:N0} donors over ten of {donors / 10:N0}", max, 10 * tenthSeconds, 1.3),
            Figure.AtMost("Import over a bare COPY", service.ImportSeconds, bareImport.Indexed, 5),
            Figure.AtMost($"Fairness with {stored:N0} stored over {fewStored:N0}", manySeconds, fewSeconds, 2),
        ];
        Console.WriteLine(Figure.Header);
        Array.ForEach(figures, figure => Console.WriteLine(figure));
        Console.WriteLine(
            $"Against a COPY under a primary key alone: the run {max / bareRun.KeyOnly:F1}× of {bareRun.KeyOnly:F2} s, "
                + $"the import {service.ImportSeconds / bareImport.KeyOnly:F1}× of {bareImport.KeyOnly:F2} s"
        );
        Console.WriteLine($"Peak memory of the service: {service.PeakMebibytes:F0} MiB, of at most 1,536");
        Console.WriteLine($"Largest difference from ONNX Runtime: {scoring.LargestDifference:E1}");
        Console.WriteLine(
            $"A run notifies {last.Average(one => one.Run.Count("notified")):N0}, each of {await service.Number("SELECT avg(candidates) FROM notifications"):F0} open recipients"
        );
        Console.WriteLine(
            $"max: {Median(first):F2} s in the first period, {Median(last):F2} s at the end, {first.Concat(last).Max(one => one.Seconds):F2} s at worst; {Stages(last)}"
        );
        Console.WriteLine(
            $"priced: {priced[0].Seconds:F2} s with no prices to start from, {priced.Max(one => one.Seconds):F2} s at worst; {Stages(priced)}"
        );
        Console.WriteLine(
            $"priced at γ = 0.8 ended its period at Gamma {report.Number("proportionality"):F3}, with {report.Number("weightVsMax"):P1} of max's weight"
        );
        var notificationBytes =
            await service.Number("SELECT sum(pg_total_relation_size(relid)) FROM pg_partition_tree('notifications')")
            / stored;
        Console.WriteLine(
            $"Stored: {await service.Number("pg_total_relation_size('donors')") / donors:F0} bytes a donor, {notificationBytes:F0} a notification"
        );
        return figures.All(figure => figure.Reached) && service.PeakMebibytes <= 1_536;
    }

    private static async Task<(double Stored, double Seconds)> FairnessOfFew(int donors)
    {
        await using var service = await LoadedService.Start(donors);
        await service.Play("max", Period);
        return (
            await service.Number("SELECT count(*) FROM notifications"),
            (await service.Fairness(firstDay: 0)).Seconds
        );
    }

    private static async Task<double> MaxOfSmall(int donors)
    {
        await using var service = await LoadedService.Start(donors);
        return Median(await service.Play("max", Period));
    }

    private static double Median(List<TimedRun> runs) => runs.Select(one => one.Seconds).Median();

    private static string Stages(List<TimedRun> runs) =>
        string.Join(
            ", ",
            ((string[])["load", "plan", "match", "commit"]).Select(stage =>
                $"{stage} {runs.Select(one => one.Run["stageSeconds"].Number(stage)).Median():F2}"
            )
        );
}
