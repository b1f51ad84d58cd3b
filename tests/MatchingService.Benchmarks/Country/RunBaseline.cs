using System.Diagnostics;
using MatchingService.Benchmarks.Scale;
using Npgsql;

namespace MatchingService.Benchmarks.Country;

/// <summary>
/// A bare COPY of one run's notifications, as five columns under a primary key and one unique index. A shared machine's
/// speed drifts, so it is timed again beside each day.
/// </summary>
internal sealed class RunBaseline(string database, MemoryStream sortedRows, MemoryStream shuffledRows) : IDisposable
{
    private const string Definition = """
        id uuid PRIMARY KEY, date date, donor_id text COLLATE "C", recipient_id text, weight float8, UNIQUE (donor_id, date)
        """;

    private readonly List<double> sorted = [];

    /// <summary>The times so far with the rows in the order of both indexes, which is the faster way.</summary>
    public IReadOnlyList<double> Sorted => sorted;

    public static async Task<RunBaseline> Of(string database, string runId)
    {
        Task<MemoryStream> InOrder(string order) =>
            BareCopy.Encode(
                database,
                $"SELECT id, date, donor_id, recipient_id, weight FROM notifications WHERE run_id = '{runId}' ORDER BY {order}"
            );

        return new(database, await InOrder("id"), await InOrder("md5(donor_id)"));
    }

    public async Task TimeSorted() => sorted.Add(await BareCopy.Time(database, sortedRows, Definition, rounds: 1));

    public Task<double> TimeShuffled() => BareCopy.Time(database, shuffledRows, Definition);

    /// <summary>
    /// What PostgreSQL alone needs to store a run, with no trigger, check, tally or flush: a COPY of its real rows under
    /// their real indexes, and an update of its donors at addresses that are known beforehand.
    /// </summary>
    /// <returns>Each as a median multiple of a sorted COPY that was timed just before it.</returns>
    public async Task<(double Copy, double Update)> LeastWrites(string runId)
    {
        using var rows = await BareCopy.Encode(
            database,
            $"SELECT * FROM notifications WHERE run_id = '{runId}' ORDER BY id"
        );
        var ratios = new List<(double Copy, double Update)>();
        while (ratios.Count < 5)
        {
            var bare = await BareCopy.Time(database, sortedRows, Definition, rounds: 1);
            var copy = await BareCopy.Time(database, rows, "LIKE notifications INCLUDING INDEXES", rounds: 1);
            ratios.Add((copy / bare, await TimeUpdate(runId) / bare));
        }

        return (ratios.Select(one => one.Copy).Median(), ratios.Select(one => one.Update).Median());
    }

    public void Dispose()
    {
        sortedRows.Dispose();
        shuffledRows.Dispose();
    }

    private async Task<double> TimeUpdate(string runId)
    {
        await using var connection = new NpgsqlConnection(database + ";Pooling=false;Command Timeout=600");
        await connection.OpenAsync();
        await using var prepare = new NpgsqlCommand(
            $"""
            CREATE TEMP TABLE addresses AS
            SELECT d.ctid AS address FROM donors d JOIN notifications n ON n.donor_id = d.id WHERE run_id = '{runId}';
            SELECT count(*) FROM donors WHERE ctid = ANY(ARRAY(TABLE addresses));
            BEGIN;
            DROP TRIGGER changed ON donors
            """,
            connection
        );
        await prepare.ExecuteNonQueryAsync();
        await using var update = new NpgsqlCommand(
            "UPDATE donors SET previous_notified_on = last_notified_on WHERE ctid = ANY(ARRAY(TABLE addresses))",
            connection
        );
        var watch = Stopwatch.StartNew();
        await update.ExecuteNonQueryAsync();

        // Closing the connection rolls it back.
        return watch.Elapsed.TotalSeconds;
    }
}
