using System.Runtime.CompilerServices;
using MatchingService.Core;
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
    // A larger block would go on the large object heap, and each few of those cost a full collection.
    public const int BlockSize = 256;
    private const int IdsAtOnce = 20_000;
    private const string SelectAll = $"SELECT {DonorColumns.List}, 1::float8 FROM donors";

    /// <summary>
    /// The donors whose turn it is, or whose turn may be waiting for one of their weekdays. Under flexible timing: all
    /// but those whom both we and <c>rand</c> notified within K days.
    /// </summary>
    public static IAsyncEnumerable<DonorRow[]> DueAsync(
        MatchingDb db,
        Region region,
        DateOnly date,
        CancellationToken cancellation
    )
    {
        var turns = new TurnFilter(region, date, days: 1);
        var mayWait = $"$5 AND ($3 - cycle_start) % $4 BETWEEN 1 AND {Turn.WaitingDays - 1}";
        var sql =
            region.Timing == Timing.Fixed
                ? turns.Query(SelectAll, mayWait: mayWait)
                : turns.Query(
                    SelectAll,
                    "(last_notified_on IS NULL OR least(last_notified_on, rand_notified_on) <= $3 - $4)"
                );
        return ScanAsync(db, region, turns.Share, sql, [.. turns.Arguments, Turn.MayWait(region)], cancellation);
    }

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
        var turns = new TurnFilter(region, date, days);
        if (sample is null)
        {
            return ScanAsync(db, region, turns.Share, turns.Query(SelectAll), turns.Arguments, cancellation);
        }

        // A look-up in an array lets the scan itself pass over most rows, before it has unpacked them.
        var (grid, south, west) = sample.ToGrid();
        const string Rate = "coalesce(($5)[floor(latitude * 10)::int - $6][floor(longitude * 10)::int - $7], $8)";
        return ScanAsync(
            db,
            region,
            turns.Share,
            turns.Query(
                $"SELECT {DonorColumns.List}, 1 / {Rate} FROM donors",
                $"(hashtextextended(id, $9) & 16777215)::float8 / 16777216 < {Rate}"
            ),
            [.. turns.Arguments, grid, south - 1, west - 1, sample.RateElsewhere, sample.Seed],
            cancellation
        );
    }

    /// <summary>The donors whose turn falls within some days, under fixed timing.</summary>
    /// <param name="groups">
    /// Null for all, with those whose turn may be waiting. Otherwise only these blood groups, without those.
    /// </param>
    public static IAsyncEnumerable<DonorRow[]> TurnsAsync(
        MatchingDb db,
        Region region,
        DateOnly first,
        int days,
        short[]? groups,
        CancellationToken cancellation
    )
    {
        var turns = new TurnFilter(region, first, days);
        var sql = groups is null
            ? turns.Query(SelectAll, mayWait: "$5")
            : turns.Query(
                SelectAll,
                "blood_type = ANY($6) AND NOT ($5 AND visit_weekdays IS NOT NULL)",
                mayWait: "false"
            );
        object[] ofGroups = groups is null ? [] : [groups];
        return ScanAsync(
            db,
            region,
            turns.Share,
            sql,
            [.. turns.Arguments, Turn.MayWait(region), .. ofGroups],
            cancellation
        );
    }

    /// <summary>Those of some donors who are in the region. OFFSET 0 keeps each a look-up.</summary>
    public static IAsyncEnumerable<DonorRow[]> NamedAsync(
        MatchingDb db,
        Region region,
        IEnumerable<string> ids,
        CancellationToken cancellation
    ) =>
        ids.Order(StringComparer.Ordinal)
            .Chunk(IdsAtOnce)
            .ToAsyncEnumerable()
            .SelectMany(some =>
                ReadAsync(
                    db,
                    $"""
                    SELECT {DonorColumns.List}, 1::float8 FROM unnest($1) AS named (donor_id),
                    LATERAL (SELECT * FROM donors WHERE id = donor_id OFFSET 0) AS donors WHERE region_id = $2
                    """,
                    [some, region.Id],
                    cancellation
                )
            );

    public static async Task<DonorRow?> OneAsync(MatchingDb db, string id, CancellationToken cancellation) =>
        (await ReadAsync(db, $"{SelectAll} WHERE id = $1", [id], cancellation).SingleOrDefaultAsync(cancellation))?[0];

    /// <summary>
    /// An import keeps together the donors of one region and one turn. The planner cannot know that, and would read the
    /// others too. Its settings last for a transaction, so one that the caller has open is left alone.
    /// </summary>
    /// <param name="share">About what part of the region's donors the index finds.</param>
    private static async IAsyncEnumerable<DonorRow[]> ScanAsync(
        MatchingDb db,
        Region region,
        double share,
        string sql,
        object[] arguments,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        await using var reading = db.Database.CurrentTransaction is null
            ? await db.Database.BeginTransactionAsync(cancellation)
            : null;

        // The memory is only for the bitmap, at some 60 bytes a page. One that did not fit would test every row again.
        await db.Database.ExecuteSqlAsync(
            $"""
            SELECT set_config('enable_seqscan', 'off', true), set_config('enable_indexscan', 'off', true),
                set_config('work_mem', '512MB', true), set_config('max_parallel_workers_per_gather', '0', true)
            FROM donor_cells WHERE {reading is not null}
            HAVING {share} * sum(donors) FILTER (WHERE region_id = {region.Id}) < {TurnFilter.MostIndexedShare} * sum(donors)
            """,
            cancellation
        );
        await foreach (var block in ReadAsync(db, sql, arguments, cancellation))
        {
            yield return block;
        }
    }

    /// <param name="sql">Selects <see cref="DonorColumns.List"/>, and then the multiplicity.</param>
    public static async IAsyncEnumerable<DonorRow[]> ReadAsync(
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
            var block = new DonorRow[BlockSize];
            var count = 0;
            while (await reader.ReadAsync(cancellation))
            {
                block[count++] = DonorColumns.ToRow(reader);
                if (count == BlockSize)
                {
                    yield return block;
                    (block, count) = (new DonorRow[BlockSize], 0);
                }
            }

            if (count > 0)
            {
                yield return block[..count];
            }
        }
        finally
        {
            await db.Database.CloseConnectionAsync();
        }
    }
}
