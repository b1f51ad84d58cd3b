using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace MatchingService.Benchmarks;

/// <summary>Plays one real day on synthetic donors, and copies its aggregates back in time to make the history.</summary>
internal sealed class ScrapeBenchmark : Benchmark
{
    private const int Regions = 20,
        RecipientsEach = 100,
        Scrapes = 40;

    public override string Name => "scrape";

    public override string Summary =>
        "A scrape of /metrics with one period of history against one with a year. Takes a number of donors.";

    public override async Task<bool> RunAsync(string[] args)
    {
        var donors = args is [var given] ? int.Parse(given, CultureInfo.InvariantCulture) : 1_000_000;
        await using var postgres = new TestPostgres();
        var database = await TestPostgres.NewDatabase();
        await using var service = await ServiceProcess.Serve(["--sandbox"], ("ConnectionStrings__Matching", database));
        for (var region = 0; region < Regions; region++)
        {
            await service.Api.Put($"/regions/{region}", new { policy = new { name = "randmax" } }).Ok();
        }

        await service.Api.Post("/recipients/import", Places(Regions * RecipientsEach)).Ok();
        await service.Api.Post("/donors/import", Places(donors)).Ok();
        var unsent = (await service.Api.MatchToday()).Notifications.Count;
        await TestPostgres.Query<int>(database, "UPDATE regions SET first_period_start = first_period_start - 27");

        var period = await MeasureAsync(service.Api, database, 1, 27);
        var year = await MeasureAsync(service.Api, database, 28, 364);
        Console.WriteLine(
            $"{donors:N0} donors and {Regions * RecipientsEach:N0} recipients in {Regions} regions, {unsent:N0} unsent; best of {Scrapes}"
        );
        Console.WriteLine(
            $"28 days of history: {period:F0} ms. 365 days: {year:F0} ms. Ratio: {year / period:F2} (target: under 1.5)"
        );
        return year < 1.5 * period;
    }

    private static byte[] Places(int count)
    {
        var (random, file) = (new Random(count), new StringBuilder("id,region,latitude,longitude\n"));
        for (var index = 0; index < count; index++)
        {
            var region = index % Regions;
            file.Append(
                CultureInfo.InvariantCulture,
                $"{index},{region},{region + (0.4 * random.NextDouble()):F5},{70 + (0.4 * random.NextDouble()):F5}\n"
            );
        }

        return Encoding.UTF8.GetBytes(file.ToString());
    }

    private static async Task<double> MeasureAsync(ApiClient api, string database, int firstDayBack, int lastDayBack)
    {
        await TestPostgres.Query<int>(
            database,
            $"""
            CREATE TEMP TABLE copies AS SELECT id AS original, gen_random_uuid() AS copy, back
            FROM generate_series({firstDayBack}, {lastDayBack}) AS back, runs WHERE sequence IS NOT NULL;
            INSERT INTO runs SELECT copied.* FROM copies JOIN runs ON id = original, jsonb_populate_record(runs, jsonb_build_object(
                'id', copy, 'sequence', NULL, 'date', date - back, 'expires_at', expires_at - back * interval '1 day',
                'visits_end_at', visits_end_at - back * interval '1 day')) AS copied;
            INSERT INTO ledger SELECT copied.*
            FROM copies JOIN ledger ON run_id = original, jsonb_populate_record(ledger, jsonb_build_object('run_id', copy)) AS copied ORDER BY copy;
            INSERT INTO action_tallies SELECT copied.*
            FROM copies JOIN action_tallies t ON run_id = original, jsonb_populate_record(t, jsonb_build_object('run_id', copy)) AS copied ORDER BY copy;
            ANALYZE
            """
        );

        // Settles what was just written, so that neither vacuum nor a checkpoint runs beside the scrapes.
        await TestPostgres.Query<int>(database, "VACUUM runs, ledger, action_tallies");
        await TestPostgres.Query<int>(database, "CHECKPOINT");
        var times = new List<double>();
        while (times.Count < Scrapes)
        {
            var clock = Stopwatch.StartNew();
            var complete = (await api.Get("/metrics")).Text.Contains("matching_action_rate{", StringComparison.Ordinal);
            times.Add(
                complete
                    ? clock.Elapsed.TotalMilliseconds
                    : throw new InvalidOperationException("The scrape left the regions' figures out.")
            );
        }

        return times.Min();
    }
}
