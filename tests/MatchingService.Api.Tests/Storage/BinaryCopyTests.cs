using MatchingService.Storage;
using Npgsql;

namespace MatchingService.Api.Tests.Storage;

public class BinaryCopyTests
{
    [Fact]
    public async Task Each_value_is_stored_as_Npgsql_would_send_it()
    {
        (string Type, object Value)[] values =
        [
            ("boolean", true),
            ("smallint", (short)-7),
            ("integer", int.MinValue),
            ("float8", -1e-300),
            ("float8", double.NaN),
            ("uuid", Guid.Parse("000b4963-1391-85a4-aa64-9f6f00004a39")),
            ("date", new DateOnly(1900, 2, 28)),
            ("date", DateOnly.MaxValue),
            ("date", DateOnly.MinValue),
            ("timestamp", new DateTime(1999, 12, 31, 23, 59, 58, 123)),
            ("timestamptz", new DateTime(2026, 3, 2, 4, 5, 6, DateTimeKind.Utc)),
            ("interval", -new TimeSpan(9, 30, 0)),
            ("text", ""),
            ("text", string.Concat(Enumerable.Repeat("é\\\n🩸", 30_000))),
            ("smallint[]", new short[] { 1, -2 }),
            ("smallint[]", Array.Empty<short>()),
        ];
        string[] columns = [.. values.Select((_, at) => $"c{at}")];
        var definitions = string.Join(", ", columns.Zip(values, (name, one) => $"{name} {one.Type}"));
        await using var connection = await WithTable($"{definitions}, reals real[], json jsonb");

        using (var copy = new BinaryCopy(connection, "t", [.. columns, "reals", "json"]))
        {
            copy.StartRow();
            Array.ForEach(values, one => copy.WriteOrNull(one.Value));
            copy.Write([1.5f, float.NaN]);
            copy.WriteJsonb("""{"a": "ü"}""");
            copy.StartRow();
            Array.ForEach(values, _ => copy.WriteOrNull<double?>(null));
            copy.WriteNull();
            copy.WriteJsonb(null);
            copy.Complete();
        }

        foreach (var (name, (_, value)) in columns.Zip(values))
        {
            Assert.Equal(1, await Count(connection, $"{name} = $1", value));
        }

        Assert.Equal(1, await Count(connection, "reals = '{1.5,NaN}' AND json ->> 'a' = 'ü'"));
        Assert.Equal(1, await Count(connection, "t IS NULL"));
    }

    [Fact]
    public async Task One_that_is_not_completed_stores_nothing_and_a_refusal_is_thrown()
    {
        await using var connection = await WithTable("n integer PRIMARY KEY");
        void Copy(IEnumerable<int> numbers, bool completes)
        {
            using var copy = new BinaryCopy(connection, "t", ["n"]);
            foreach (var number in numbers)
            {
                copy.StartRow();
                copy.Write(number);
            }

            if (completes)
            {
                copy.Complete();
            }
        }

        Copy(Enumerable.Range(0, 20_000), completes: false);
        var refusal = Assert.Throws<PostgresException>(() => Copy([1, 1], completes: true));

        Assert.Equal(PostgresErrorCodes.UniqueViolation, refusal.SqlState);
        Assert.Equal(0, await Count(connection, "true"));
    }

    private static async Task<NpgsqlConnection> WithTable(string columns)
    {
        var connection = new NpgsqlConnection($"{await TestPostgres.NewDatabase(empty: true)};Pooling=false");
        await TestPostgres.Query<object>(connection, $"CREATE TABLE t ({columns})");
        return connection;
    }

    private static async Task<long> Count(NpgsqlConnection connection, string condition, params object[] values)
    {
        await using var command = new NpgsqlCommand($"SELECT count(*) FROM t WHERE {condition}", connection);
        Array.ForEach(values, value => command.Parameters.AddWithValue(value));
        return (long)await command.ExecuteScalarAsync();
    }
}
