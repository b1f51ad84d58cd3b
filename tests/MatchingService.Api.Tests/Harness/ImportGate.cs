using MatchingService.Storage;

namespace MatchingService.Testing;

internal static class ImportGate
{
    /// <summary>Makes a change after an import of donors has checked its rows, and before it stores them.</summary>
    public static async Task<T> BetweenChecksAndMerge<T>(
        this TestService service,
        Func<Task<T>> import,
        Func<Task> change
    )
    {
        await using var db = service.NewContext();
        await using var gate = await db.Database.BeginTransactionAsync();
        await db.LockAsync(AdvisoryLock.BulkDonorWrites);
        var importing = import();
        await service.UntilOneWaitsFor(AdvisoryLock.BulkDonorWrites);
        await change();
        await gate.CommitAsync();
        return await importing;
    }

    public static Task UntilOneWaitsFor(this TestService service, AdvisoryLock name) =>
        Wait.Until(async () =>
            await service.Query<int>(
                $"""
                SELECT pid FROM pg_locks JOIN pg_database d ON d.oid = database
                WHERE NOT granted AND classid = {(int)name} AND datname = current_database()
                """
            )
                is [_, ..]
        );
}
