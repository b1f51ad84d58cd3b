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

    public static double Median(this IEnumerable<double> values) =>
        MathNet.Numerics.Statistics.Statistics.Median(values);

    public static async Task<MemoryStream> Encode(string connectionString, string query)
    {
        await using var connection = new NpgsqlConnection(connectionString + ";Command Timeout=600");
        await connection.OpenAsync();
        var rows = new MemoryStream();
        await using var stored = await connection.BeginRawBinaryCopyAsync($"COPY ({query}) TO STDOUT (FORMAT BINARY)");
        await stored.CopyToAsync(rows);
        return rows;
    }

    /// <returns>The median of the rounds.</returns>
    public static async Task<double> Time(string connectionString, MemoryStream rows, string definition, int rounds = 3)
    {
        await using var connection = new NpgsqlConnection(connectionString + ";Command Timeout=600");
        await connection.OpenAsync();
        var seconds = new List<double>();
        for (var round = 0; round < rounds; round++)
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
