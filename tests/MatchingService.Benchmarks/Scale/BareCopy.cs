using System.Diagnostics;
using Npgsql;

namespace MatchingService.Benchmarks.Scale;

/// <summary>The least that storing some rows can cost: one binary COPY, encoded beforehand, into an empty table with no triggers.</summary>
internal static class BareCopy
{
    /// <returns>The times with the indexes of the real table, and with a primary key alone.</returns>
    public static async Task<(double Indexed, double KeyOnly)> Seconds(
        string connectionString,
        string table,
        string condition
    )
    {
        using var rows = await Encode(connectionString, $"SELECT * FROM {table} WHERE {condition} ORDER BY id");
        return (
            await Time(connectionString, rows, $"LIKE {table} INCLUDING INDEXES"),
            await Time(connectionString, rows, $"LIKE {table}, PRIMARY KEY (id)")
        );
    }

    /// <summary>A run's notifications, as five columns under a primary key and one unique index.</summary>
    /// <returns>The times with the rows in the order of both indexes, and in no order.</returns>
    public static async Task<(double Sorted, double Shuffled)> OfRun(string connectionString, string runId)
    {
        const string Definition = """
            id uuid PRIMARY KEY, date date, donor_id text COLLATE "C", recipient_id text, weight float8, UNIQUE (donor_id, date)
            """;
        async Task<double> InOrder(string order)
        {
            using var rows = await Encode(
                connectionString,
                $"SELECT id, date, donor_id, recipient_id, weight FROM notifications WHERE run_id = '{runId}' ORDER BY {order}"
            );
            return await Time(connectionString, rows, Definition);
        }

        return (await InOrder("id"), await InOrder("md5(donor_id)"));
    }

    public static double Median(this IEnumerable<double> values) =>
        MathNet.Numerics.Statistics.Statistics.Median(values);

    private static async Task<MemoryStream> Encode(string connectionString, string query)
    {
        await using var connection = new NpgsqlConnection(connectionString + ";Command Timeout=600");
        await connection.OpenAsync();
        var rows = new MemoryStream();
        await using var stored = await connection.BeginRawBinaryCopyAsync($"COPY ({query}) TO STDOUT (FORMAT BINARY)");
        await stored.CopyToAsync(rows);
        return rows;
    }

    private static async Task<double> Time(string connectionString, MemoryStream rows, string definition)
    {
        await using var connection = new NpgsqlConnection(connectionString + ";Command Timeout=600");
        await connection.OpenAsync();
        var seconds = new List<double>();
        for (var round = 0; round < 3; round++)
        {
            await TestPostgres.Query<object>(connectionString, $"CREATE TABLE bare ({definition})");
            var watch = Stopwatch.StartNew();
            using (var copy = connection.BeginRawBinaryCopy("COPY bare FROM STDIN (FORMAT BINARY)"))
            {
                foreach (var start in Enumerable.Range(0, (int)(rows.Length >> 16) + 1).Select(chunk => chunk << 16))
                {
                    copy.Write(rows.GetBuffer().AsSpan(start, Math.Min(1 << 16, (int)rows.Length - start)));
                }
            }

            seconds.Add(watch.Elapsed.TotalSeconds);
            await TestPostgres.Query<object>(connectionString, "DROP TABLE bare");
        }

        return seconds.Median();
    }
}
