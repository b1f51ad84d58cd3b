using MatchingService.Storage.Records;

namespace MatchingService.Storage.Queries;

/// <summary>Notifications of one batch by their numbers, both ends included.</summary>
internal sealed record Stretch(int FirstNumber, int LastNumber)
{
    public int Count => LastNumber - FirstNumber + 1;
}

/// <summary>The steps of a claim on one batch. They run in the caller's transaction.</summary>
internal static class Leases
{
    /// <summary>Waits for the batch's other claims, and finds the stretches that no lease holds, in order.</summary>
    public static async Task<List<Stretch>> LockFreeAsync(MatchingDb db, Guid batchId, int notified, DateTimeOffset now)
    {
        await db.Database.ExecuteSqlRawAsync(
            $"""
            SELECT pg_advisory_xact_lock(@p0, hashtext(@p1::text) # {Transactions.LockScope});
            DELETE FROM leases WHERE batch_id = @p1 AND until <= @p2
            """,
            (int)AdvisoryLock.BatchLeases,
            batchId,
            now
        );
        return await db
            .Database.SqlQuery<Stretch>(
                $"""
                SELECT lower(free) AS first_number, upper(free) - 1 AS last_number
                FROM unnest(int4multirange(int4range(1, {notified}, '[]')) - (
                    SELECT coalesce(range_agg(int4range(first_number, last_number, '[]')), int4multirange())
                    FROM leases WHERE batch_id = {batchId})) AS free
                ORDER BY 1
                """
            )
            .ToListAsync();
    }

    /// <summary>
    /// Leases a stretch that a claim has read. An unsent notification that the claim had to pass over stays free.
    /// </summary>
    /// <param name="claimed">The ids that it took.</param>
    public static async Task AddAsync(MatchingDb db, Guid batchId, Stretch read, Guid[] claimed, DateTimeOffset until)
    {
        var first = RunIds.Notification(batchId, read.FirstNumber);
        var last = RunIds.Notification(batchId, read.LastNumber);
        var passedOver =
            claimed.Length == read.Count
                ? []
                : await db
                    .Database.SqlQuery<Guid>(
                        $"""
                        SELECT id FROM notifications
                        WHERE id BETWEEN {first} AND {last} AND status = 'chosen' AND id <> ALL({claimed})
                        """
                    )
                    .ToListAsync();

        // No notification ever becomes unsent again, so a stretch with none need not be read twice.
        var end = claimed.Length > 0 ? until : DateTimeOffset.MaxValue;
        await db.Database.ExecuteSqlAsync(
            $"""
            INSERT INTO leases (batch_id, first_number, last_number, until)
            SELECT {batchId}, lower(held), upper(held) - 1, {end}
            FROM unnest(int4multirange(int4range({read.FirstNumber}, {read.LastNumber}, '[]')) - (
                SELECT coalesce(range_agg(int4range(number, number, '[]')), int4multirange())
                FROM unnest({passedOver.ConvertAll(RunIds.NumberOf)}) AS number)) AS held
            """
        );
    }
}
