using MatchingService.Storage;

namespace MatchingService.Engine.Register;

/// <summary>
/// Makes a change of a recipient or its dates, and takes it back. The triggers that would make its follow-ups do make
/// them, so their count cannot differ from the real one.
/// </summary>
internal static class Rehearsal
{
    private const string Start = "rehearsal";

    /// <summary>Runs the change in a transaction, which stores nothing in a dry run.</summary>
    /// <returns>The change's answer, and in a dry run how many donors would get a cancellation or a move.</returns>
    public static async Task<(T Answer, int? Told)> OrRealAsync<T>(MatchingDb db, bool dryRun, Func<Task<T>> change) =>
        dryRun ? await OfAsync(db, change) : (await db.InTransactionAsync(change), (int?)null);

    private static Task<(T Answer, int Told)> OfAsync<T>(MatchingDb db, Func<Task<T>> change) =>
        db.InTransactionAsync(async () =>
        {
            var transaction = db.Database.CurrentTransaction!;
            await transaction.CreateSavepointAsync(Start);
            var answer = await change();
            await db.SaveChangesAsync();

            // Under the lock, every follow-up that is numbered from here on is this change's.
            await db.LockAsync(AdvisoryLock.FollowUps);
            var last = await db.FollowUps.IgnoreQueryFilters().MaxAsync(row => (long?)row.Number) ?? 0;
            await db.Database.ExecuteSqlRawAsync("SET CONSTRAINTS noted IMMEDIATE");
            var told = await db
                .Database.SqlQuery<int>(
                    $"""
                    SELECT count(DISTINCT donor_id)::int AS "Value" FROM follow_ups
                    WHERE number > {last} AND kind IN ('cancelled', 'moved')
                    """
                )
                .SingleAsync();
            await transaction.RollbackToSavepointAsync(Start);
            db.ChangeTracker.Clear();
            return (answer, told);
        });
}
