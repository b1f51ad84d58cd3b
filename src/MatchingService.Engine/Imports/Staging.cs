using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;
using Npgsql;

namespace MatchingService.Engine.Imports;

/// <summary>
/// A file's rows in the temporary table <c>staged</c>, where checks that need the whole file or the stored data are one
/// query each. Every SQL fragment passed here is the code's own: users' text travels only by COPY or as a parameter.
/// </summary>
internal sealed class Staging(
    MatchingDb db,
    Table table,
    Findings findings,
    IReadOnlyList<Region> regions,
    DateTimeOffset now,
    CancellationToken cancellation
)
{
    public const int MaxRows = 20_000_000;

    private readonly List<Field> fields = [];
    private readonly HashSet<int> claimed = [];

    public MatchingDb Db => db;

    public Table Table => table;

    public Findings Findings => findings;

    public CancellationToken Cancellation => cancellation;

    public IReadOnlyList<Region> Regions => regions;

    public RegionalDates Dates => field ??= new(this, regions, now);

    public int Rows { get; private set; }

    /// <summary>Whether the file writes donors, and has far fewer rows than are stored. It is known after loading.</summary>
    public bool IsSmallBesideRegister { get; private set; }

    /// <summary>
    /// Ends a subquery on one id. In a large register it keeps that a look-up, where the planner would read every donor.
    /// </summary>
    public string LookUp => IsSmallBesideRegister ? "OFFSET 0" : "";

    /// <summary>The columns to which the file gives values.</summary>
    public IEnumerable<string> FilledColumns => fields.Where(one => one.IsFilled).Select(one => one.Column.Name);

    /// <summary>The places of the columns that no field reads and that the caller did not ask to ignore.</summary>
    public IEnumerable<int> Unread =>
        Enumerable.Range(0, table.Header.Names.Count).Where(at => IsUnused(at) && !table.Header.IsIgnored(at));

    public IReadOnlyList<string> IgnoredColumns =>
        [.. table.Header.Names.Where((name, at) => name.Length > 0 && IsUnused(at))];

    public Field<T> Add<T>(StagedColumn staged, Column column, Func<int, T> read)
    {
        var place = table.Header.Find(column);
        return Add(staged, () => read(place), place >= 0);
    }

    public Field<T> Add<T>(StagedColumn staged, Func<T> read, bool isFilled = true)
    {
        var field = new Field<T>(staged, isFilled, read);
        fields.Add(field);
        return field;
    }

    /// <summary>Marks a column that is read without being among the wanted ones.</summary>
    public void Claim(int place) => claimed.Add(place);

    /// <summary>SQL that holds where the caller reaches the <c>region_id</c> of a row. Use it after loading.</summary>
    public string InScope(string row) =>
        db.Caller.IsScoped ? $"coalesce({row}.region_id IN (SELECT id FROM caller_regions), false)" : "true";

    /// <summary>Why a row cannot name a region that is not among <see cref="Regions"/>.</summary>
    public string NoSuchRegion(string region, string advice = "") =>
        db.Caller.IsScoped
            ? $"{db.Caller.ScopeText}, and cannot reach the region {RowProblem.Quote(region)}."
            : $"There is no region {RowProblem.Quote(region)}.{advice}";

    /// <summary>Streams the file into the table, bad rows included, which are marked <c>rejected</c>.</summary>
    public async Task LoadAsync(RowKey key, Action checkRow, bool writesDonors)
    {
        var definitions = string.Join(", ", fields.Select(field => field.Column.Definition));
        await ExecuteAsync(
            $"""
            SET LOCAL work_mem = '64MB';
            SET LOCAL jit = off;
            CREATE TEMP TABLE staged (row integer, rejected boolean, repeats integer, {definitions}) ON COMMIT DROP
            """
        );

        if (db.Caller.IsScoped)
        {
            await ExecuteAsync("CREATE TEMP TABLE caller_regions (id text COLLATE \"C\") ON COMMIT DROP");
            await ExecuteAsync("INSERT INTO caller_regions SELECT unnest($1)", db.Caller.Regions.ToList());
        }

        // Seconds of parsing and blocking writes belong on a thread of their own.
        await Task.Factory.StartNew(
            () => Copy(checkRow),
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        var generated = fields.Where(field => field.Column.IsGenerated).Select(field => $", {field.Column.Name}");
        await ExecuteAsync($"ANALYZE staged (row, rejected, repeats, {key}{string.Concat(generated)})");
        IsSmallBesideRegister = writesDonors && await AreFewBesideRegisterAsync(Rows);
    }

    /// <summary>Whether looking up so many donors is cheaper than reading them all.</summary>
    public Task<bool> AreFewBesideRegisterAsync(int donors) =>
        HoldsAsync($"(SELECT coalesce(sum(donors), 0) > {4L * donors} FROM donor_cells)");

    /// <summary>
    /// Rejects the rows <c>s</c> that meet the condition, each with the message that the SQL expression gives.
    /// </summary>
    /// <param name="advice">Plain text that follows each message.</param>
    public Task<int> RejectAsync(int column, string condition, string message, string advice = "") =>
        ReportAsync(
            $"""
            WITH bad AS (
                UPDATE staged s SET rejected = true WHERE NOT rejected AND ({condition}) RETURNING row, {message})
            SELECT * FROM bad ORDER BY row
            """,
            column,
            problem => findings.Error(problem with { Message = problem.Message + advice })
        );

    public Task<int> WarnAsync(int column, string condition, string message) =>
        ReportAsync($"SELECT row, {message} FROM staged s WHERE {condition} ORDER BY row", column, findings.Warning);

    /// <summary>
    /// Leaves one row for each key. An exact repeat is a warning; one that differs is an error, since either row may be
    /// the right one.
    /// </summary>
    public async Task RemoveDuplicatesAsync(RowKey key, int column)
    {
        if (await MarkRepeatsAsync(key) > 0)
        {
            await RejectAsync(
                column,
                $"repeats IS NOT NULL AND NOT EXISTS (SELECT FROM staged f WHERE f.row = s.repeats AND {Values("f")} "
                    + $"IS NOT DISTINCT FROM {Values("s")})",
                $"format('%L is a duplicate of row %s, with other values. Keep one of them.', concat_ws(' on ', "
                    + $"{key}), repeats)"
            );
            await WarnAsync(
                column,
                "repeats IS NOT NULL AND NOT rejected",
                "format('The row is a duplicate of row %s and counts once.', repeats)"
            );
            await ExecuteAsync("DELETE FROM staged WHERE repeats IS NOT NULL AND NOT rejected");
        }

        string Values(string alias) => $"({string.Join(", ", FilledColumns.Select(name => $"{alias}.{name}"))})";
    }

    /// <summary>Sets <c>repeats</c> to the first row of the same key, on every later one.</summary>
    public Task<int> MarkRepeatsAsync(RowKey key) =>
        ExecuteAsync(
            $"""
            UPDATE staged s SET repeats = first
            FROM (SELECT {key}, min(row) AS first FROM staged WHERE NOT rejected GROUP BY {key} HAVING count(*) > 1) r
            WHERE {key.IsSame("s", "r")} AND s.row > first AND NOT s.rejected
            """
        );

    /// <summary>
    /// The rows <c>s</c> that meet the condition, in the file's order. The connection is free between batches.
    /// </summary>
    public async IAsyncEnumerable<List<T>> BatchesAsync<T>(
        string columns,
        string condition,
        Func<NpgsqlDataReader, T> read,
        string source = "staged"
    )
    {
        await ExecuteAsync(
            $"DECLARE batches NO SCROLL CURSOR FOR SELECT {columns} FROM {source} s WHERE {condition} ORDER BY row"
        );
        while (true)
        {
            var batch = new List<T>();
            await ForEachAsync($"FETCH {Limits.MaxBatchSize} FROM batches", row => batch.Add(read(row)));
            if (batch.Count == 0)
            {
                break;
            }

            yield return batch;
        }

        await ExecuteAsync("CLOSE batches");
    }

    public async Task<int> CountAsync(string condition, string source = "staged")
    {
        await using var command = Command($"SELECT count(*)::integer FROM {source} s WHERE {condition}");
        return (int)(await command.ExecuteScalarAsync(cancellation))!;
    }

    public async Task<bool> HoldsAsync(string condition)
    {
        await using var command = Command($"SELECT {condition}");
        return (bool)(await command.ExecuteScalarAsync(cancellation))!;
    }

    /// <param name="values">The values of <c>$1</c>, <c>$2</c> and so on.</param>
    public async Task<int> ExecuteAsync(string sql, params object[] values)
    {
        await using var command = Command(sql);
        foreach (var value in values)
        {
            command.Parameters.AddWithValue(value);
        }

        return await command.ExecuteNonQueryAsync(cancellation);
    }

    private bool IsUnused(int place) => !table.Header.IsMatched(place) && !claimed.Contains(place);

    private NpgsqlCommand Command(string sql) => new(sql, db.Connection());

    private void Copy(Action checkRow)
    {
        var filled = fields.Where(field => field.IsFilled).ToArray();
        using var copy = new BinaryCopy(db.Connection(), "staged", ["row", "rejected", .. FilledColumns]);
        while (table.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            if (++Rows > MaxRows)
            {
                throw new BadInputException(
                    $"The file has more than {MaxRows} rows, which is the limit. Send it in parts."
                );
            }

            foreach (var field in filled)
            {
                field.Read();
            }

            checkRow();
            copy.StartRow();
            copy.Write(table.Row);
            copy.Write(findings.Rejects(table.Row));
            foreach (var field in filled)
            {
                field.Write(copy);
            }
        }

        copy.Complete();
    }

    /// <summary>Reports each row of a query that gives a row number and a message.</summary>
    public Task<int> ReportAsync(string sql, int column, Action<RowProblem> report) =>
        ForEachAsync(sql, row =>
            report(new(row.GetInt32(0), column < 0 ? null : table.Header.Names[column], row.GetString(1)))
        );

    private async Task<int> ForEachAsync(string sql, Action<NpgsqlDataReader> take)
    {
        await using var command = Command(sql);
        await using var rows = await command.ExecuteReaderAsync(cancellation);
        var count = 0;
        for (; await rows.ReadAsync(cancellation); count++)
        {
            take(rows);
        }

        return count;
    }
}
