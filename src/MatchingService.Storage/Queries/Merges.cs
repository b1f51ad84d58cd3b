namespace MatchingService.Storage.Queries;

internal static class Merges
{
    private static readonly string AnyHolder = $"""
        SELECT EXISTS (
            SELECT FROM pg_locks
            WHERE locktype = 'advisory' AND classid = {(int)
            AdvisoryLock.Merges} AND objid = {Transactions.LockScope}::oid
                AND database = (SELECT oid FROM pg_database WHERE datname = current_database())) AS "Value"
        """;

    /// <summary>Whether an import of any process is storing its rows, and so may hold any of them for long.</summary>
    public static Task<bool> IsImportMergingAsync(this MatchingDb db) =>
        db.Database.SqlQueryRaw<bool>(AnyHolder).SingleAsync();
}
