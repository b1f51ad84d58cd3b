using System.Runtime.CompilerServices;
using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Scoring.Features;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using Npgsql;

namespace MatchingService.Engine.Snapshot;

/// <summary>
/// Streams donors in blocks, so that a run's memory does not grow with its edges. Its queries only pass over donors
/// whose turn it cannot be: <see cref="Eligibility"/> judges the rest.
/// </summary>
internal static class DonorReader
{
    private const int BlockSize = 512;

    private const string Columns = """
        id, latitude, longitude, blood_type, opted_out, cycle_start, paused_until, greatest(last_donated_on,
            reported_donation_on),
        rand_notified_on, last_notified_on, last_action_on, age, city, friend_count, hub_views30d, active_days30d,
            joined_on, attributes, deferred_until
        """;

    /// <summary>
    /// The donors whose turn it is. Under flexible timing: all but those whom both we and <c>rand</c> notified within K
    /// days.
    /// </summary>
    /// <remarks>OFFSET 0 keeps it one index lookup a date. Left to itself, the planner reads every donor.</remarks>
    public static IAsyncEnumerable<DonorRow[]> DueAsync(
        MatchingDb db,
        Region region,
        DateOnly date,
        CancellationToken cancellation
    ) =>
        region.Timing == Timing.Fixed
            ? ReadAsync(
                db,
                $"""
                SELECT due.*, 1::float8 FROM unnest($2) AS start,
                    LATERAL (SELECT {Columns} FROM donors WHERE region_id = $1 AND cycle_start = start OFFSET 0) AS due
                """,
                [region.Id, CycleStarts(region.K, date, 1)],
                cancellation
            )
            : ReadAsync(
                db,
                $"""
                SELECT {Columns}, 1::float8 FROM donors
                WHERE region_id = $1 AND (last_notified_on IS NULL OR least(last_notified_on, rand_notified_on) <= $2)
                """,
                [region.Id, date.AddDays(-region.K)],
                cancellation
            );

    /// <summary>
    /// The donors who may come due within some days: all of them, or each cell's at its own rate.
    /// </summary>
    public static IAsyncEnumerable<DonorRow[]> UpcomingAsync(
        MatchingDb db,
        Region region,
        DateOnly date,
        int days,
        DonorSample? sample,
        CancellationToken cancellation
    )
    {
        var inHorizon = region.Timing == Timing.Fixed && days < region.K ? CycleStarts(region.K, date, days) : [];
        var upcoming = $"region_id = $1 AND {(inHorizon.Length > 0 ? "cycle_start = ANY($2)" : "cardinality($2) = 0")}";
        if (sample is not var (rates, seed))
        {
            return ReadAsync(
                db,
                $"SELECT {Columns}, 1::float8 FROM donors WHERE {upcoming}",
                [region.Id, inHorizon],
                cancellation
            );
        }

        // The cheap test against the greatest rate spares most rows the join.
        const string Draw = "(hashtextextended(id, $5) & 16777215)::float8 / 16777216";
        return ReadAsync(
            db,
            $"""
            SELECT {Columns}, 1 / rate FROM donors JOIN unnest($3, $4) AS sample (cell, rate)
                ON cell = donor_cell(latitude, longitude)
            WHERE {upcoming} AND {Draw} < $6 AND {Draw} < rate
            """,
            [
                region.Id,
                inHorizon,
                rates.Keys.ToArray(),
                rates.Values.ToArray(),
                seed,
                rates.Values.DefaultIfEmpty().Max(),
            ],
            cancellation
        );
    }

    public static async Task<DonorRow?> OneAsync(MatchingDb db, string id, CancellationToken cancellation) =>
        (
            await ReadAsync(db, $"SELECT {Columns}, 1::float8 FROM donors WHERE id = $1", [id], cancellation)
                .SingleOrDefaultAsync(cancellation)
        )?[0];

    // Every cycle start that falls due on one of the days. Listing them lets one index serve every K.
    private static DateOnly[] CycleStarts(int k, DateOnly date, int days)
    {
        var starts = new List<DateOnly>();
        for (var day = 0; day < days; day++)
        {
            for (var start = date.AddDays(day); start.Year >= 1900; start = start.AddDays(-k))
            {
                starts.Add(start);
            }
        }

        return [.. starts];
    }

    private static async IAsyncEnumerable<DonorRow[]> ReadAsync(
        MatchingDb db,
        string sql,
        object[] arguments,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        await db.Database.OpenConnectionAsync(cancellation);
        try
        {
            await using var command = new NpgsqlCommand(sql, db.Connection());
            command.Parameters.AddRange(
                Array.ConvertAll(arguments, argument => new NpgsqlParameter { Value = argument })
            );
            await using var reader = await command.ExecuteReaderAsync(cancellation);
            var block = new List<DonorRow>(BlockSize);
            while (await reader.ReadAsync(cancellation))
            {
                block.Add(ToRow(reader));
                if (block.Count == BlockSize)
                {
                    yield return [.. block];
                    block.Clear();
                }
            }

            if (block.Count > 0)
            {
                yield return [.. block];
            }
        }
        finally
        {
            await db.Database.CloseConnectionAsync();
        }
    }

    private static DonorRow ToRow(NpgsqlDataReader reader)
    {
        DateOnly? Date(int column) => reader.IsDBNull(column) ? null : reader.GetFieldValue<DateOnly>(column);
        float? Number(int column) => reader.IsDBNull(column) ? null : (float)reader.GetDouble(column);
        string? Text(int column) => reader.IsDBNull(column) ? null : reader.GetString(column);

        return new DonorRow
        {
            Id = reader.GetString(0),
            Location = new GeoPoint(reader.GetDouble(1), reader.GetDouble(2)),
            BloodType = reader.IsDBNull(3) ? null : (BloodGroup)reader.GetInt16(3),
            OptedOut = reader.GetBoolean(4),
            CycleStart = reader.GetFieldValue<DateOnly>(5),
            PausedUntil = Date(6),
            LastDonatedOn = Date(7),
            RandNotifiedOn = Date(8) ?? Date(9),
            Facts = new DonorFacts
            {
                LastNotifiedOn = Date(9),
                LastActionOn = Date(10),
                Age = Number(11),
                City = Text(12),
                FriendCount = Number(13),
                HubViews30d = Number(14),
                ActiveDays30d = Number(15),
                JoinedOn = Date(16),
                AttributesJson = Text(17),
            },
            DeferredUntil = Date(18),
            Multiplicity = reader.GetDouble(19),
        };
    }
}

/// <param name="Rates">The share of the donors to take from each <see cref="DonorCell"/>.</param>
internal sealed record DonorSample(IReadOnlyDictionary<int, double> Rates, long Seed);
