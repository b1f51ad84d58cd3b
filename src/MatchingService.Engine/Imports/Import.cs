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

    public virtual bool WritesDonors => false;

    /// <summary>What the sender of a refused file must not overlook.</summary>
    public virtual string? NoteOnRefusal => null;

    /// <summary>Null where the import watches its unread columns itself.</summary>
    public ColumnGuard? Guard { get; protected init; }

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

    /// <summary>How many of the good rows are not stored yet. It is called once, between the checks and the merge.</summary>
    /// <param name="good">How many rows are not rejected.</param>
    public virtual async Task<int> CountNewAsync(int good) =>
        good - await staging.CountAsync($"NOT rejected AND {IsStored}");

    /// <summary>Stores the rows that are not rejected.</summary>
    public abstract Task MergeAsync();

    /// <summary>Fails the merge where another region has come to own one of its rows since they were checked.</summary>
    public virtual Task RequireNoForeignRowsAsync() => Task.CompletedTask;

    /// <summary>Adds what only this kind of import reports.</summary>
    public virtual ImportReport Complete(ImportReport report) => report;
}
