using MatchingService.Benchmarks.Scale;

namespace MatchingService.Benchmarks.Country;

/// <summary>
/// A bare COPY of one run's notifications, as five columns under a primary key and one unique index. The rows are in the
/// order of both indexes, which is the fastest way.
/// </summary>
internal sealed class RunBaseline(string database, MemoryStream rows) : IDisposable
{
    private const string Definition = """
        id uuid PRIMARY KEY, date date, donor_id text COLLATE "C", recipient_id text, weight float8, UNIQUE (donor_id, date)
        """;

    private readonly List<double> sorted = [];

    /// <summary>The times so far.</summary>
    public IReadOnlyList<double> Sorted => sorted;

    public static async Task<RunBaseline> Of(string database, string runId) =>
        new(
            database,
            await BareCopy.Encode(
                database,
                $"SELECT id, date, donor_id, recipient_id, weight FROM notifications WHERE run_id = '{runId}' ORDER BY id"
            )
        );

    public async Task TimeSorted() => sorted.Add(await BareCopy.Time(database, rows, Definition, rounds: 1));

    public void Dispose() => rows.Dispose();
}
