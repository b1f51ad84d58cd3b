using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using MatchingService.Storage;
using Npgsql;

namespace MatchingService.Benchmarks.Scale;

/// <summary>
/// Sends opt-outs all through each import, and appeals until one has made it start again. An opt-out's wait is its whole
/// call. An appeal searches with no import too, so it counts only in the longest wait for a lock. Both are set against
/// the import's last transaction, so that starting again does not flatter them.
/// </summary>
internal sealed class ImportWaitBenchmark : Benchmark
{
    private const double MostShare = 1 / 20.0;

    private static readonly string Sample = $"""
        SELECT
            (SELECT coalesce(extract(epoch FROM max(clock_timestamp() - waitstart)), 0)::float8 FROM pg_locks
                WHERE pid IN (SELECT pid FROM pg_locks WHERE classid = {(int)AdvisoryLock.Urgent})),
            (SELECT max(xact_start) FROM pg_stat_activity JOIN pg_locks USING (pid) WHERE classid = {(int)
            AdvisoryLock.Merges}),
            clock_timestamp()
        """;

    private readonly HashSet<DateTime> attempts = [];
    private double longestLockWait;
    private double importSeconds;
    private bool hasGivenWay;
    private int optOuts;
    private int appeals;

    public override string Name => "import-waits";

    public override string Summary =>
        "How long opt-outs and appeals wait during imports, with 300,000 donors. Takes another number of donors.";

    public override async Task<bool> RunAsync(string[] args)
    {
        var donors = args is [var given] ? int.Parse(given, CultureInfo.InvariantCulture) : 300_000;
        await using var postgres = new TestPostgres();
        await using var service = await LoadedService.Start(donors / 10);
        await service.Play("max", days: 1);
        await Task.WhenAll(OptOut(service), Appeal(service));

        var files = new ImportFiles(donors);
        var figures = new List<Figure>();
        foreach (var file in new[] { files.Donors, files.History, files.CentreLog, files.Live, files.Availability })
        {
            await TestPostgres.Query<object>(service.Database, "VACUUM ANALYZE");
            figures.AddRange(await Measure(service, file));
        }

        Console.WriteLine(Figure.Header);
        figures.ForEach(Console.WriteLine);
        return figures.TrueForAll(figure => figure.Reached);
    }

    private static async Task<double> LongestCall(Func<bool> goesOn, int pauseMilliseconds, Func<Task> call)
    {
        var longest = 0.0;
        while (goesOn())
        {
            var watch = Stopwatch.StartNew();
            await call();
            longest = Math.Max(longest, watch.Elapsed.TotalSeconds);
            await Task.Delay(pauseMilliseconds);
        }

        return longest;
    }

    private async Task<Figure[]> Measure(LoadedService service, ImportFile file)
    {
        attempts.Clear();
        (longestLockWait, hasGivenWay) = (0, false);
        await using var connection = new NpgsqlConnection(service.Database + ";Pooling=false");
        await connection.OpenAsync();
        var import = service.Api.Post(file.Path, file.Bytes).Ok();
        var longest = await Task.WhenAll(
            LongestCall(() => !import.IsCompleted, 200, () => OptOut(service)),
            LongestCall(() => !import.IsCompleted && !hasGivenWay, 500, () => Appeal(service)),
            LongestCall(() => !import.IsCompleted, 5, () => Look(connection))
        );
        await import;
        Console.Error.WriteLine(
            $"{file.Name}: {attempts.Count} attempts, and {longest[1]:F2} s for the slowest appeal"
        );
        return
        [
            Figure.AtMost($"{file.Name}: an opt-out", longest[0], importSeconds, MostShare),
            Figure.AtMost($"{file.Name}: either, for a lock", longestLockWait, importSeconds, MostShare),
        ];
    }

    private async Task Look(NpgsqlConnection connection)
    {
        await using var command = new NpgsqlCommand(Sample, connection);
        await command.PrepareAsync();
        await using var row = await command.ExecuteReaderAsync();
        await row.ReadAsync();
        longestLockWait = Math.Max(longestLockWait, row.GetDouble(0));
        if (row.IsDBNull(1))
        {
            hasGivenWay = attempts.Count > 0;
            return;
        }

        attempts.Add(row.GetDateTime(1));
        importSeconds = (row.GetDateTime(2) - row.GetDateTime(1)).TotalSeconds;
    }

    private Task<JsonNode> OptOut(LoadedService service) =>
        service.Api.Post($"/donors/d{optOuts++:0000000}/opt-out").Ok();

    private Task<JsonNode> Appeal(LoadedService service) =>
        service.Api.Put($"/appeals/a{++appeals}", new { recipientId = "r1", actions = 5 }).Ok();
}
