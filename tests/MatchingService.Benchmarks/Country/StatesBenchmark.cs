using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using MatchingService.Benchmarks.Scale;

namespace MatchingService.Benchmarks.Country;

/// <summary>
/// All of India as regions, on one API process and two workers. The second day is delivered, and on the third a worker
/// is killed while it commits.
/// </summary>
internal sealed class StatesBenchmark : Benchmark
{
    private const int MostSecondsADay = 300;

    public override string Name => "states";

    public override string Summary =>
        "Three days of India, with a region for each state. Takes the number of donors: 85000000 unless given.";

    public override async Task<bool> RunAsync(string[] args)
    {
        var donors = int.Parse(args.FirstOrDefault("85000000"), CultureInfo.InvariantCulture);
        await using var postgres = new TestPostgres();
        var database = await TestPostgres.NewDatabase();
        Task<ServiceProcess> Start(string role) =>
            ServiceProcess.Serve(
                ["--sandbox", "--role", role],
                ("ConnectionStrings__Matching", $"{database};Application Name={role}{Guid.NewGuid():N}"),
                ("Matching__Workers", "2")
            );
        await using var front = await Start("api");
        await using var survivor = await Start("worker");
        await using var victim = await Start("worker");
        var api = front.Api;
        await api.SetDay(ReferenceLoad.Start);

        var watch = Stopwatch.StartNew();
        var regions = await States.Load(api, donors);
        Console.WriteLine(
            $"Imported {donors:N0} donors into {regions.Length} regions in {watch.Elapsed.TotalMinutes:F1} minutes"
        );

        using var poller = new MetricsPoller(api, "/metrics", $"/metrics/fairness?region={regions[0]}");
        List<PlayedDay> days = [await Play(api, 0), await Play(api, 1)];
        Console.WriteLine($"Delivered day 2 in {await Senders.DeliverAll(api, days[1].Notified):F0} s");
        var victimPeak = victim.PeakMebibytes;
        var third = Play(api, 2);
        await KillDuringCommit(victim, database);
        days.Add(await third);
        var wasAnswered = await poller.Report();

        Console.WriteLine(
            $"Peak memory: {front.PeakMebibytes:F0} MiB for the API, "
                + $"and {survivor.PeakMebibytes:F0} and {victimPeak:F0} MiB for the workers"
        );
        var isWhole = await CheckStored(database, days.Sum(day => day.Notified));
        return wasAnswered && isWhole && days[2].Repeated > 0 && days.All(day => day.Seconds < MostSecondsADay);
    }

    private static async Task<PlayedDay> Play(ApiClient api, int day)
    {
        await api.SetDay(ReferenceLoad.Start.AddDays(day));
        var watch = Stopwatch.StartNew();
        List<JsonNode> runs;
        do
        {
            runs = (await api.Post("/match/today?wait=120&limit=1").Ok()).Items("runs");
        } while (runs.Any(run => run.Text("status") == "running"));

        if (runs.Find(run => run.Text("status") != "completed") is { } failed)
        {
            throw new InvalidOperationException(failed.ToJsonString());
        }

        var played = new PlayedDay(
            watch.Elapsed.TotalSeconds,
            runs.Sum(run => run.Count("notified")),
            runs.Count(run => run.Count("attempts") > 1)
        );
        var stages = runs[0]["stageSeconds"].AsObject().Select(stage => stage.Key);
        var sums = stages.Select(stage => $"{stage} {runs.Sum(run => run["stageSeconds"].Number(stage)):F0}");
        var statuses = runs.CountBy(run => run["plan"]?.Text("status") ?? "without a plan");
        Console.WriteLine(
            $"Day {day + 1}: {played.Notified:N0} notified in {played.Seconds:F0} s; {played.Repeated} runs started again. "
                + $"Seconds over all runs: {string.Join(", ", sums)}. "
                + $"Plans: {string.Join(", ", statuses.Select(count => $"{count.Value} {count.Key}"))}."
        );
        return played;
    }

    private static async Task KillDuringCommit(ServiceProcess worker, string database)
    {
        var name = worker.Process.StartInfo.Environment["ConnectionStrings__Matching"].Split('=')[^1];
        var copying =
            $"SELECT count(*) > 0 FROM pg_stat_activity WHERE application_name = '{name}' "
            + "AND state = 'active' AND query LIKE 'COPY notifications%'";
        await Wait.Until(
            async () => (await TestPostgres.Query<bool>(database, copying))[0],
            MostSecondsADay,
            "the worker commits"
        );
        await worker.Kill();
    }

    // Three days are less than K, so no donor may appear twice.
    private static async Task<bool> CheckStored(string database, int notified)
    {
        var stored = await TestPostgres.Query<long[]>(
            database,
            """
            SELECT ARRAY[count(*), count(DISTINCT donor_id), pg_total_relation_size('donors'),
                (SELECT sum(pg_total_relation_size(relid)) FROM pg_partition_tree('notifications'))::bigint]
            FROM notifications
            """
        );
        var (rows, donors) = (stored[0][0], stored[0][1]);
        Console.WriteLine(
            $"The runs report {notified:N0} notifications. {rows:N0} are stored, for {donors:N0} different donors. "
                + $"Disk: {stored[0][2] / 1e9:F1} GB of donors and {stored[0][3] / 1e9:F1} GB of notifications."
        );
        return rows == notified && donors == notified;
    }

    /// <param name="Repeated">The runs that took more than one attempt.</param>
    private sealed record PlayedDay(double Seconds, int Notified, int Repeated);
}
