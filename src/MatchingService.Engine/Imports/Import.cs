using MatchingService.Storage.Records;
using MatchingService.Tables.Reading;

namespace MatchingService.Engine.Imports;

/// <summary>
/// One kind of import. It adds its fields to the staging table when it is made, and <see cref="Importer"/> takes it
/// through the steps.
/// </summary>
internal abstract class Import(Staging staging)
{
    /// <summary>From this many rows on, a merge must mind the query planner.</summary>
    public const int ManyRows = 10_000;

    /// <summary>What the file holds, as the audit trail names it.</summary>
    public abstract string Subject { get; }

    public abstract RowKey Key { get; }

    /// <summary>SQL that holds where the staged row <c>s</c> is stored already.</summary>
    public abstract string IsStored { get; }

    /// <summary>SQL for the region in whose zone the dates of the staged row <c>s</c> are read.</summary>
    public virtual string RegionOfRow => $"'{Region.DefaultId}'";

    /// <summary>
    /// Rows that the checks took out of the staging table, and that update something stored all the same.
    /// </summary>
    public virtual int RowsStoredApart => 0;

    /// <summary>Whether some good row is not stored yet. It is known before the merge.</summary>
    public bool HasNewRows { get; set; }

    /// <summary>Whether some good row is stored already. It is known before the merge.</summary>
    public bool HasStoredRows { get; set; }

    public virtual bool WritesDonors => false;

    /// <summary>What the sender of a refused file must not overlook.</summary>
    public virtual string? NoteOnRefusal => null;

    protected Staging Staging => staging;

    protected Table Table => staging.Table;

    /// <summary>Reads what the rows are checked against.</summary>
    public virtual Task PrepareAsync() => Task.CompletedTask;

    /// <summary>Checks the current row once its fields are read.</summary>
    public virtual void CheckRow() { }

    /// <summary>
    /// Takes out the rows that concern regions beyond the caller's, before any check can tell of what is stored there.
    /// </summary>
    public virtual Task RemoveForeignRowsAsync() => Task.CompletedTask;

    /// <summary>Checks the staged rows against each other and against what is stored.</summary>
    public abstract Task CheckAsync();

    /// <summary>Stores the rows that are not rejected.</summary>
    public abstract Task MergeAsync();

    /// <summary>Fails the merge where another region has come to own one of its rows since they were checked.</summary>
    public virtual Task RequireNoForeignRowsAsync() => Task.CompletedTask;

    /// <summary>Adds what only this kind of import reports.</summary>
    public virtual ImportReport Complete(ImportReport report) => report;

    /// <summary>
    /// Updates and inserts in one statement. Both then see one snapshot, so a row that a PUT creates meanwhile is a
    /// unique violation, after which the import starts again, and not a row that neither touches. Rows that would not
    /// change are not written.
    /// </summary>
    /// <param name="order">The order in which new rows are laid out on disk; by key unless given.</param>
    /// <param name="inserts">False spares the search for new rows, where there are none.</param>
    /// <param name="updates">False spares the search for stored rows, where there are none.</param>
    protected async Task UpsertAsync(
        string target,
        IReadOnlyList<MergedColumn> columns,
        string? order = null,
        bool inserts = true,
        bool updates = true
    )
    {
        var names = string.Join(", ", columns.Select(column => column.Name));

        // The first always stays, since an update needs a column.
        var changing = columns.Where((column, at) => at == 0 || column.MayChange).ToList();
        var changed = string.Join(", ", changing.Select(column => column.Name));
        var current = string.Join(", ", changing.Select(column => $"t.{column.Name}"));
        var updated = string.Join(", ", changing.Select(column => column.WhenStored));
        var inserted = string.Join(", ", columns.Select(column => column.WhenNew));

        // A loop over a table that looks empty, and that grows while the statement runs, would take quadratic time.
        // Over a table that is far larger than the file, it spares reading the rest.
        if (staging.Rows >= ManyRows && !staging.IsSmallBesideRegister)
        {
            await staging.ExecuteAsync("SET LOCAL enable_nestloop = off");
        }

        var added = await staging.ExecuteAsync(
            $"""
            WITH changed AS (
                UPDATE {target} t SET ({changed}) = ROW({updated}) FROM staged s
                WHERE {updates} AND NOT s.rejected AND {Key.IsSame("t", "s")} AND {staging.InScope("t")}
                    AND ({current}) IS DISTINCT FROM ({updated}))
            INSERT INTO {target} ({Key}, {names})
            SELECT {Key}, {inserted}
            FROM staged s WHERE {inserts} AND NOT rejected AND {(updates ? $"NOT {IsStored}" : "true")}
            ORDER BY {order ?? Key.ToString()}
            """
        );

        // A run that follows at once must not be planned for a table that was nearly empty.
        if (added >= ManyRows && !staging.IsSmallBesideRegister)
        {
            await staging.ExecuteAsync($"ANALYZE {target}");
        }
    }
}
