namespace MatchingService.Engine.Imports;

/// <summary>Merges the good staged rows into a stored table. Rows that would not change are not written.</summary>
internal sealed class Upsert(Staging staging, string target, RowKey key, IReadOnlyList<MergedColumn> columns)
{
    // The first always stays, since an update needs a column.
    private readonly List<MergedColumn> changing = [.. columns.Where((column, at) => at == 0 || column.MayChange)];

    /// <summary>SQL that holds for the staged rows <c>s</c> that may need writing.</summary>
    private string isPending = "NOT s.rejected";
    private bool areFew = staging.IsSmallBesideRegister;
    private bool inserts = true;
    private bool updates = true;

    private string Updated => string.Join(", ", changing.Select(column => column.WhenStored));

    private string Differs =>
        $"({string.Join(", ", changing.Select(column => $"t.{column.Name}"))}) IS DISTINCT FROM ({Updated})";

    /// <summary>
    /// Compares the rows with the stored ones, so that <see cref="StoreAsync"/> looks only at the new and the changed.
    /// A nightly list has few of either.
    /// </summary>
    /// <param name="good">How many rows are not rejected.</param>
    /// <returns>How many of them are new.</returns>
    public async Task<int> CompareAsync(int good)
    {
        var pending = await staging.ExecuteAsync(
            $"""
            CREATE TEMP TABLE pending (row integer, is_new boolean) ON COMMIT DROP;
            INSERT INTO pending SELECT s.row, t.address IS NULL FROM staged s
            LEFT JOIN LATERAL (
                SELECT *, ctid AS address FROM {target} t WHERE {key.IsSame("t", "s")} {staging.LookUp}) t ON true
            WHERE NOT s.rejected AND (t.address IS NULL OR {Differs});
            ANALYZE pending
            """
        );
        var created = await staging.CountAsync("is_new", "pending");
        areFew = await staging.AreFewBesideRegisterAsync(pending);
        inserts = created > 0;
        updates = pending > created;
        if (pending < good)
        {
            isPending = "s.row IN (SELECT row FROM pending)";
        }

        return created;
    }

    /// <summary>
    /// Updates and inserts in one statement. Both then see one snapshot, so a row that a PUT creates meanwhile is a
    /// unique violation, after which the import starts again, and not a row that neither touches.
    /// </summary>
    /// <param name="order">The order in which new rows are laid out on disk; by key unless given.</param>
    public async Task StoreAsync(string? order = null)
    {
        // A loop over a table that looks empty, and that grows while the statement runs, would take quadratic time.
        // Over a table that is far larger than the rows to write, it spares reading the rest.
        if (staging.Rows >= Import.ManyRows && !areFew)
        {
            await staging.ExecuteAsync("SET LOCAL enable_nestloop = off");
        }

        // OFFSET 0 holds the planner to one look-up for each pending row.
        var fence = areFew ? "OFFSET 0" : "";
        var isNew = $"NOT EXISTS (SELECT FROM {target} t WHERE {key.IsSame("t", "s")} {fence})";
        var added = await staging.ExecuteAsync(
            $"""
            WITH changed AS (
                UPDATE {target} t SET ({string.Join(", ", changing.Select(column => column.Name))}) = ROW({Updated})
                FROM staged s
                WHERE {updates} AND {isPending} AND {key.IsSame("t", "s")} AND {staging.InScope("t")} AND {Differs})
            INSERT INTO {target} ({key}, {string.Join(", ", columns.Select(column => column.Name))})
            SELECT {key}, {string.Join(", ", columns.Select(column => column.WhenNew))}
            FROM (SELECT * FROM staged s WHERE {inserts} AND {isPending} {fence}) s
            WHERE {(updates ? isNew : "true")}
            ORDER BY {order ?? key.ToString()}
            """
        );

        // A run that follows at once must not be planned for a table that was nearly empty.
        if (added >= Import.ManyRows && !areFew)
        {
            await staging.ExecuteAsync($"ANALYZE {target}");
        }
    }
}
