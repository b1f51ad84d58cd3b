using System.Diagnostics;
using System.Globalization;
using MatchingService.Benchmarks.Scale;

namespace MatchingService.Benchmarks.Impact;

/// <summary>What a holdout and its report cost in a large region, whose donors each gave up to three times in 18 months.</summary>
internal sealed class ImpactScaleBenchmark : Benchmark
{
    private const int DaysEach = 4,
        DaysLogged = 182;

    public override string Name => "impact-scale";

    public override string Summary =>
        "A holdout and its report among two million donors. Takes another number of donors.";

    public override async Task<bool> RunAsync(string[] args)
    {
        await using var postgres = new TestPostgres();
        await using var service = await LoadedService.Start(
            args is [var given] ? int.Parse(given, CultureInfo.InvariantCulture) : 2_000_000
        );
        async Task<double> Day() => (await service.Play("max", DaysEach)).Skip(1).Select(run => run.Seconds).Median();
        var plain = await Day();
        await service.Api.Put("/regions/default", new { holdoutShare = 0.01 }).Ok();
        var held = await Day();

        await TestPostgres.Query<object>(
            service.Database,
            $"""
            INSERT INTO donations (donor_id, date, notification_id, kind)
            SELECT id, date '{ReferenceLoad.Start:O}' + half * {DaysLogged} + (random() * {DaysLogged
                - 1})::int, '{Guid.Empty}', 'whole'
            FROM donors, generate_series(-2, 0) AS half WHERE hashint8(hashtextextended(id, half)) > 0 ORDER BY 2;
            ANALYZE donations
            """
        );
        await service.Api.SetDay(ReferenceLoad.Start.AddDays(DaysLogged));
        var calls = new List<double>();
        while (calls.Count < 10)
        {
            var watch = Stopwatch.StartNew();
            await service.Api.Get($"/metrics/impact?to={ReferenceLoad.Start.AddDays(DaysLogged - calls.Count):O}").Ok();
            calls.Add(watch.Elapsed.TotalSeconds);
        }

        Figure[] figures =
        [
            Figure.AtMost("A day with a holdout, against one without", held, plain, 1.2),
            Figure.AtMost("The first report, against the import of the donors", calls[0], service.ImportSeconds, 1),
            Figure.AtMost("A later report, for other dates, against a day", calls.Skip(1).Median(), plain, 0.25),
        ];
        Console.WriteLine(string.Join('\n', figures.Select(figure => figure.ToString()).Prepend(Figure.Header)));
        return figures.All(figure => figure.Reached);
    }
}
